#pragma once

#include "properties/coq/writer.hpp"
#include "properties/statement/hypothesis.hpp"

namespace optcheck::properties::detail::coq {

/// The hypotheses of a theorem in Coq, from the lines of its claim. A class or an oracle is the
/// prelude's definition, and what the kernel is given of it has to be derived from that.
class Hypotheses {
 public:
  Hypotheses(const statement::Vocabulary& words, const statement::Hypotheses& givens, Names& names,
             Writer& writer);

  /// A tactic that proves the given.
  std::string derivation_of(const Term& given);

  /// Call these last: they cover the names that have been used.
  std::vector<std::string> binders();
  /// Of the classes that the prelude does not have.
  const std::string& definitions() const { return definitions_; }

 private:
  void add_classes(int id);
  void add_own_class(int id, const thm::ClassDefinition& definition);
  std::string member_of(int id, const thm::Membership& membership);
  std::vector<std::string> oracles_of(int id);
  std::vector<std::string> minimiser();
  std::vector<std::string> stated();
  /// Of a sequence it is about every term, whose index the formula has as `index_of`.
  std::string named(std::string_view wish, const std::string& formula, int id);
  std::string index_of(int id) const;
  std::string oracle(std::string_view role, int id, int choice = thm::common_choice);

  const statement::Vocabulary& words_;
  const thm::Theorem& theorem_;
  const statement::Hypotheses& givens_;
  Names& names_;
  Writer& writer_;
  std::string minimiser_name_;
  std::map<int, std::vector<std::string>> classes_;  ///< By function, set or mirror map.
  std::map<std::size_t, std::string> proofs_;        ///< Of the givens that stand in the theorem.
  std::set<std::size_t> wanted_;                     ///< Those of them that the proof uses.
  std::string definitions_;
};

}  // namespace optcheck::properties::detail::coq
