#include "properties/files/claim_of.hpp"

#include "properties/claims/body.hpp"
#include "properties/files/restatements.hpp"
#include "properties/language/evaluator.hpp"
#include "properties/language/in_words.hpp"
#include "properties/programs/outlook.hpp"
#include "properties/programs/suspects.hpp"
#include "properties/prover/attempt.hpp"
#include "properties/sampling/late_turns.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// Most commands run few of the claims, so what a theorem needs is made when it is first asked for.
class Readied {
 public:
  explicit Readied(std::shared_ptr<const Theorem> stated) : stated_(std::move(stated)) {}

  const Prepared& prepared() { return prepared_ ? *prepared_ : prepared_.emplace(*stated_); }
  const ShortRuns& short_runs() {
    return short_runs_ ? *short_runs_ : short_runs_.emplace(short_runs_of(*stated_));
  }
  Body::Outlook outlook(double reached) {
    if (short_runs().doubt.empty()) return outlook_for(*stated_, reached);
    return {.doubt = short_runs().doubt};
  }

  std::string doubt(double tightness) {
    const std::string late = late_turn_in(*stated_, prepared());
    return late.empty() ? doubt_from_restatements(*stated_, tightness) : late;
  }

  bool is_proved() const {
    const prover::Attempt attempt = prover::attempt_proofs({{stated_.get()}}, 1)[0];
    return attempt.is_complete() || !attempt.axiom.empty();
  }

 private:
  std::shared_ptr<const Theorem> stated_;
  std::optional<Prepared> prepared_;
  std::optional<ShortRuns> short_runs_;
};

}  // namespace

Claim claim_of(Theorem theorem, IfMeaningless policy) {
  const auto stated = std::make_shared<const Theorem>(std::move(theorem));
  const Line& head = stated->block.head;
  Claim claim{{.title = head.text.empty() ? head.subject.text : head.text},
              head.subject.text,
              nullptr,
              {head.place.source->name.c_str(), head.place.line()}};
  claim.theorem = stated;
  claim.statement = typeset_statement(*stated);
  claim.hypotheses = typeset_hypotheses(*stated);
  for (const Line& line : stated->block.lines) {
    if (line.keyword == Keyword::expect && line.subject.text == "refuted")
      claim.expected = Verdict::refuted;
    if (line.keyword == Keyword::related) claim.related = line.subject.text;
    if (line.keyword == Keyword::origin) claim.origin = line.text;
    if (line.keyword == Keyword::lecture) claim.lecture = line.text;
    if (line.keyword == Keyword::show && line.subject.kind == Term::Kind::iff)
      claim.kind = Kind::iff;
  }

  const auto readied = std::make_shared<Readied>(stated);
  const auto body = [readied, policy]<class T>(Given<T>& given, Check<T>& check) {
    try {
      check_case(readied->prepared(), given, check);
    } catch (const Meaningless& error) {
      // In double the fault may be one of rounding, so there it only sends the case on.
      if (policy == IfMeaningless::refuse && !std::is_same_v<T, double>)
        throw InputError(error.what());
      throw;
    }
  };
  claim.body =
      std::make_shared<Body>(Body{body, body, [readied] { return readied->short_runs().suspects; },
                                  [readied](double reached) { return readied->outlook(reached); },
                                  [readied](double tightness) { return readied->doubt(tightness); },
                                  [readied] { return readied->is_proved(); }});
  return claim;
}

}  // namespace optcheck::properties::detail::thm
