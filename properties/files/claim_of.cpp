#include "properties/files/claim_of.hpp"

#include <deque>

#include "properties/claims/body.hpp"
#include "properties/files/hypotheses_as_classes.hpp"
#include "properties/files/restatements.hpp"
#include "properties/language/evaluator.hpp"
#include "properties/language/in_words.hpp"
#include "properties/language/print.hpp"
#include "properties/programs/outlook.hpp"
#include "properties/programs/suspects.hpp"
#include "properties/prover/attempt.hpp"
#include "properties/sampling/late_turns.hpp"
#include "properties/sampling/reach.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr const char* part_field = "part";

/// A theorem, or one of its parts, as it is sampled.
class Readied {
 public:
  explicit Readied(const Theorem& stated)
      : drawn_(with_hypotheses_as_classes(stated)), prepared(drawn_) {}

  const ShortRuns& short_runs() {
    return short_runs_ ? *short_runs_ : short_runs_.emplace(short_runs_of(drawn_));
  }
  Body::Outlook outlook(double reached) {
    if (short_runs().doubt.empty()) return outlook_for(drawn_, reached);
    return {.doubt = short_runs().doubt};
  }

  std::string doubt(double tightness) const {
    std::string doubt = doubt_from_reach(prepared);
    if (doubt.empty()) doubt = late_turn_in(drawn_, prepared);
    return doubt.empty() ? doubt_from_restatements(drawn_, tightness) : doubt;
  }

 private:
  Theorem drawn_;
  std::optional<ShortRuns> short_runs_;

 public:
  const Prepared prepared;
};

/// Each case is of one part. Most commands run few of the claims, so what those need is made when
/// it is first asked for.
class Sampler {
 public:
  explicit Sampler(std::shared_ptr<const Theorem> stated) : stated_(std::move(stated)) {}

  template <class T>
  void run(Given<T>& given, Check<T>& check) {
    const auto count = static_cast<int>(parts().size());
    const int part = stated_->parts.empty() ? 0 : given.integer(part_field, 0, count - 1);
    const bool is_direction = part < count - count % 2;
    if (is_direction) {
      check.side(part % 2 == 0 ? "from left to right" : "from right to left");
      given.describe([&] {
        return "it is assumed that " + printed(stated_->parts[part].supposed.value().subject);
      });
    }
    check_case(parts()[part].prepared, given, check);
  }

  std::vector<Instance> suspects() {
    std::vector<Instance> all;
    for (std::size_t part = 0; part < parts().size(); ++part)
      add_suspects(parts()[part].short_runs().suspects, part, all);
    return all;
  }

  Body::Outlook outlook(double reached) {
    Body::Outlook whole;
    for (std::size_t part = 0; part < parts().size(); ++part) {
      Body::Outlook own = parts()[part].outlook(reached);
      add_suspects(std::move(own.suspects), part, whole.suspects);
      if (whole.doubt.empty()) whole.doubt = std::move(own.doubt);
    }
    return whole;
  }

  std::string doubt(double tightness) {
    std::string doubt;
    for (const Readied& part : parts()) {
      if (doubt.empty()) doubt = part.doubt(tightness);
    }
    return doubt;
  }

  bool is_proved() const {
    // What only a proof can settle gets the whole search.
    const prover::Allowance allowance{.may_find_lines =
                                          stated_->has_noise() || stated_->minimises_nonconvex()};
    const prover::Attempt attempt = prover::attempt_proofs({{stated_.get(), allowance}}, 1)[0];
    return attempt.is_complete() || !attempt.axiom.empty();
  }

 private:
  std::deque<Readied>& parts() {
    if (!parts_.empty()) return parts_;
    if (stated_->parts.empty()) parts_.emplace_back(*stated_);
    for (const Theorem& part : stated_->parts) parts_.emplace_back(part);
    return parts_;
  }

  void add_suspects(std::vector<Instance> suspects, std::size_t part,
                    std::vector<Instance>& all) const {
    for (Instance& suspect : suspects) {
      if (!stated_->parts.empty()) suspect.set({part_field, {static_cast<double>(part)}});
      all.push_back(std::move(suspect));
    }
  }

  std::shared_ptr<const Theorem> stated_;
  std::deque<Readied> parts_;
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

  if (stated->is_witness()) claim.kind = Kind::witness;

  const auto sampler = std::make_shared<Sampler>(stated);
  const auto body = [sampler, policy]<class T>(Given<T>& given, Check<T>& check) {
    try {
      sampler->run(given, check);
    } catch (const Meaningless& error) {
      // In double the fault may be one of rounding, so there it only sends the case on.
      if (policy == IfMeaningless::refuse && !std::is_same_v<T, double>)
        throw InputError(error.what());
      throw;
    }
  };
  claim.body =
      std::make_shared<Body>(Body{body, body, [sampler] { return sampler->suspects(); },
                                  [sampler](double reached) { return sampler->outlook(reached); },
                                  [sampler](double tightness) { return sampler->doubt(tightness); },
                                  [sampler] { return sampler->is_proved(); }});
  return claim;
}

}  // namespace optcheck::properties::detail::thm
