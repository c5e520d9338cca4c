#include "properties/coq/prelude.hpp"

#include <set>
#include <sstream>

#include "properties/language/program_files.hpp"

namespace optcheck::properties::detail::coq {

const std::string& prelude() {
  static const std::string whole = [] {
    std::string text;
    for (const auto& [path, part] : thm::embedded_files()) {
      if (path.ends_with(".v")) text += part;
    }
    return text;
  }();
  return whole;
}

bool is_taken(std::string_view name) {
  static const std::set<std::string, std::less<>> taken = [] {
    std::set<std::string, std::less<>> names;
    std::istringstream coqs(
        "as at by cofix else end exists exists2 fix for forall fun if in let match mod return then "
        "using where with Axiom CoFixpoint Definition Fixpoint Hypothesis IF Parameter Prop SProp "
        "Set "
        "Theorem Type Variable V Space origin dot nat nil conj proj1 proj2 eq_refl True INR sqrt "
        "ln "
        "ln_1 exp exp_0 Rabs Rmin Rmax Rlt_le Rmult_le_pos Rmult_lt_0_compat dot_pos gap");
    for (std::string word; coqs >> word;) names.insert(word);
    std::istringstream words(prelude());
    for (std::string word, before; words >> word; before = word) {
      if (before == "Definition" || before == "Lemma" || before == "Notation") names.insert(word);
    }
    return names;
  }();
  return taken.contains(name);
}

}  // namespace optcheck::properties::detail::coq
