#include "properties/sampling/outcomes.hpp"

#include "properties/arithmetic/text.hpp"
#include "properties/language/evaluator.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr int most_coins_of_a_noise = 3;
constexpr int most_teeth = 15;

}  // namespace

template <class T>
Outcomes<T>::Outcomes(Given<T>& given, const Theorem& theorem, int K,
                      const std::function<int(int)>& count_of) {
  std::vector<int> added;
  std::vector<int> picked;
  for (int id = 0; id < std::ssize(theorem.symbols); ++id) {
    if (theorem.symbols[id].is_noise)
      (theorem.symbols[id].count < 0 ? added : picked).push_back(id);
  }
  for (int index = 0; index <= K + theorem.overhang; ++index) {
    for (const int id : picked) {
      const int count = count_of(theorem.symbols[id].count);
      add_die(id, index, std::vector(count, Number<T>(1) / count));
    }
  }
  if (!added.empty()) {
    const int terms = std::max(K + theorem.symbols[added[0]].surplus, 1);
    const bool is_comb = added.size() == 1 && picked.empty() &&
                         given.choice("noise has", {"coins", "a comb"}) == "a comb";
    const int steps =
        std::min(terms, is_comb ? most_teeth
                                : 1 + given.integer("noise.coins", 0, most_coins_of_a_noise - 1));
    const auto first =
        static_cast<int>(approximate((given.fraction("noise.start") * (terms - steps)).value()));
    const Number<T> chance = given.up_to_one("noise.chance") / (is_comb ? steps + 1 : 2);
    if (is_comb) add_comb(added[0], first, steps, chance);
    for (int index = first; index < first + steps && !is_comb; ++index) {
      for (const int id : added) add_coin(id, index, chance);
    }
  }
  given.describe([&] {
    std::string all = "the outcomes have the probabilities ";
    for (const Number<T>& weight : weights_)
      all += (&weight == weights_.data() ? "" : ", ") + text(weight);
    return all;
  });
}

template <class T>
bool Outcomes<T>::add_die(int noise, int index, const std::vector<Number<T>>& chances) {
  if (weights_.size() * chances.size() > most_outcomes) return false;
  dice_[{noise, index}] = {static_cast<int>(weights_.size()), static_cast<int>(chances.size())};
  const std::vector<Number<T>> before = std::exchange(weights_, {});
  for (const Number<T>& chance : chances) {
    for (const Number<T>& weight : before) weights_.push_back(weight * chance);
  }
  return true;
}

template <class T>
void Outcomes<T>::add_coin(int noise, int index, const Number<T>& chance) {
  const Number<T> odds = sqrt((1 - chance) / chance);
  if (add_die(noise, index, {chance, 1 - chance})) factors_[{noise, index}] = {odds, -1 / odds};
}

/// The i-th outcome leaves at the i-th step, and the last never does.
template <class T>
void Outcomes<T>::add_comb(int noise, int first, int teeth, const Number<T>& chance) {
  const Number<T> odds = sqrt((1 - chance) / chance);
  for (int tooth = 0; tooth < teeth; ++tooth) {
    const Number<T> trunk = weights_.back();
    weights_.back() = trunk * chance;
    weights_.push_back(trunk * (1 - chance));
    std::vector<Number<T>>& factors = factors_[{noise, first + tooth}];
    factors.resize(tooth);
    factors.push_back(odds / sqrt(trunk));
    factors.resize(teeth + 1, -1 / (odds * sqrt(trunk)));
  }
}

template <class T>
Number<T> Outcomes<T>::factor(int noise, int index, int outcome) const {
  const auto found = factors_.find({noise, index});
  if (found == factors_.end()) return 0;
  return found->second[dice_.empty() ? outcome : pick(noise, index, outcome)];
}

template <class T>
int Outcomes<T>::pick(int noise, int index, int outcome) const {
  const auto die = dice_.find({noise, index});
  if (die == dice_.end()) throw RunEnded{"its noise has more than the limit of 32 outcomes"};
  return outcome / die->second.stride % die->second.faces;
}

template class Outcomes<double>;
template class Outcomes<Real>;

}  // namespace optcheck::properties::detail::thm
