#include "properties/files/claim_of.hpp"

#include "properties/claims/body.hpp"
#include "properties/language/axioms.hpp"
#include "properties/language/evaluator.hpp"
#include "properties/language/typeset.hpp"
#include "properties/programs/outlook.hpp"
#include "properties/programs/suspects.hpp"
#include "properties/prover/attempt.hpp"
#include "properties/sampling/prepared.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// The members that are drawn of a class of one's own are not enough for a claim to hold. Its
/// axioms must imply it too, by the worst-case programs or by a proof.
Body::Outlook outlook_of(const Theorem& theorem, double reached) {
  if (!has_own_classes(theorem)) return outlook_for(theorem, reached);
  Body::Outlook outlook{.doubt = doubt_about_axioms(theorem)};
  if (outlook.doubt.empty()) outlook = outlook_for(theorem, reached);
  if (outlook.doubt.empty()) return outlook;
  const prover::Attempt attempt = prover::attempt_proofs({&theorem}, 1)[0];
  return attempt.is_complete() || !attempt.axiom.empty() ? Body::Outlook() : outlook;
}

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

  // Most commands run few of the claims, so each is made ready when it is first run.
  const auto prepared = std::make_shared<std::optional<Prepared>>();
  const auto body = [stated, prepared, policy]<class T>(Given<T>& given, Check<T>& check) {
    if (!*prepared) prepared->emplace(*stated);
    try {
      check_case(**prepared, given, check);
    } catch (const Meaningless& error) {
      // In double the fault may be one of rounding, so there it only sends the case on.
      if (policy == IfMeaningless::refuse && !std::is_same_v<T, double>)
        throw InputError(error.what());
      throw;
    }
  };
  claim.body = std::make_shared<Body>(
      Body{body, body, [stated] { return suspects_for(*stated); },
           [stated](double reached) { return outlook_of(*stated, reached); }});
  return claim;
}

}  // namespace optcheck::properties::detail::thm
