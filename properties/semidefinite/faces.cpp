#include "properties/semidefinite/faces.hpp"

#include "properties/semidefinite/estimation.hpp"
#include "properties/semidefinite/rounding.hpp"

namespace optcheck::properties::detail {

namespace {

/// The squares of a drift sum to 1. What is shorter than this has not drifted.
constexpr double least_drift = 1e-3;
constexpr double most_work = 10;

Form squares_of_vectors(const Inequalities& inequalities, const std::set<int>& idle) {
  Form size;
  for (int i = 0; i < inequalities.vectors; ++i) {
    if (!idle.contains(i)) size.products.push_back({1, {{i, 1}}, {{i, 1}}});
  }
  return size;
}

/// Its value is 1 if there is a direction to drift along, and else 0. An interior-point method ends
/// in the middle of the solutions, and so at one that has every such direction and every slack.
Inequalities program_of_drift(const Face& face) {
  Inequalities drift = face.inequalities;
  for (auto& [name, form] : drift.at_most_zero) form.constant = 0;
  drift.measure = drift.at_most_zero["size"] = squares_of_vectors(drift, face.idle);
  drift.at_most_zero["size"].constant = -1;
  return drift;
}

/// The simplest fraction that is this near, by its continued fraction.
Rational fraction_near(double value, double tolerance) {
  const double whole = std::round(value);
  const double rest = value - whole;
  return std::abs(rest) <= tolerance
             ? Rational(whole)
             : Rational(whole) + 1 / fraction_near(1 / rest, tolerance / (rest * rest));
}

/// The drift of the unknown vectors: some are independent, and each other is a combination of
/// those.
class Drift {
 public:
  Drift(const Face& face, const Configuration& solution)
      : face_(face),
        vectors_(solution.vectors.rightCols(solution.vectors.cols() - solution.named)) {
    for (const int i : face.idle) vectors_.col(i).setZero();
    find_leaders();
  }

  const std::vector<int>& leaders() const { return leaders_; }

  /// For each other vector, the exact combination of the leaders that it drifts with. The vectors
  /// that the inequalities multiply give most of these relations, however long their fractions are.
  std::map<int, Coefficients> relations() {
    const auto take_factors = [&](const Form& form) {
      for (const Form::Product& product : form.products) {
        for (const Coefficients* const factor : {&product.left, &product.right})
          take_if_still(written_out(*factor));
      }
    };
    take_factors(face_.inequalities.measure);
    for (const auto& [name, form] : face_.inequalities.at_most_zero) take_factors(form);
    for (int i = 0; i < face_.inequalities.vectors; ++i) {
      if (is_leader(i) || face_.idle.contains(i)) continue;
      Coefficients relation{{i, 1}};
      for (std::size_t p = 0; p < leaders_.size(); ++p)
        add_multiple(relation, -fraction_near(shares_(static_cast<Index>(p), i), least_drift / 10),
                     {{leaders_[p], 1}});
      take(std::move(relation));
    }
    std::map<int, Coefficients> combinations;
    for (auto& [i, row] : rows_) {
      row.erase(i);
      add_multiple(combinations[i], -1, row);
    }
    return combinations;
  }

 private:
  bool is_leader(int i) const { return std::count(leaders_.begin(), leaders_.end(), i) > 0; }

  /// Gram–Schmidt, the longest first. `shares_` keeps what has been taken out, by leader.
  void find_leaders() {
    Matrix<double> rest = vectors_;
    shares_ = Matrix<double>::Zero(rest.cols(), rest.cols());
    for (Index longest = 0; rest.colwise().norm().maxCoeff(&longest) > 10 * least_drift;) {
      const Vector<double> lead = rest.col(longest);
      Vector<double> in_leaders = -shares_.col(longest);
      in_leaders[std::ssize(leaders_)] = 1;
      leaders_.push_back(static_cast<int>(longest));
      for (Index i = 0; i < rest.cols(); ++i) {
        const double share = lead.dot(rest.col(i)) / lead.squaredNorm();
        rest.col(i) -= share * lead;
        shares_.col(i) += share * in_leaders;
      }
    }
  }

  Coefficients written_out(const Coefficients& factor) const {
    Coefficients sum;
    for (const auto& [position, coefficient] : factor)
      add_multiple(sum, coefficient, face_.inequalities.meaning_of(position));
    std::erase_if(sum, [&](const auto& entry) { return face_.idle.contains(entry.first); });
    return sum;
  }

  void take_if_still(Coefficients vector) {
    Vector<double> moved = Vector<double>::Zero(vectors_.rows());
    double size = 0;
    for (const auto& [i, coefficient] : vector) {
      moved += coefficient.get_d() * vectors_.col(i);
      size = std::max(size, std::abs(coefficient.get_d()));
    }
    if (moved.norm() < least_drift / 10 * size) take(std::move(vector));
  }

  /// Gauss–Jordan, with no leader as a pivot.
  void take(Coefficients relation) {
    for (const auto& [i, row] : rows_) {
      if (relation.contains(i)) add_multiple(relation, -Rational(relation.at(i)), row);
    }
    const auto weight = [&](const auto& entry) {
      return is_leader(entry.first) ? 0 : std::abs(entry.second.get_d());
    };
    const auto pivot =
        std::max_element(relation.begin(), relation.end(),
                         [&](const auto& a, const auto& b) { return weight(a) < weight(b); });
    if (pivot == relation.end() || weight(*pivot) < least_drift) return;
    Coefficients row;
    add_multiple(row, 1 / pivot->second, relation);
    for (auto& [i, other] : rows_) {
      if (other.contains(pivot->first)) add_multiple(other, -Rational(other.at(pivot->first)), row);
    }
    rows_[pivot->first] = std::move(row);
  }

  const Face& face_;
  Matrix<double> vectors_;
  std::vector<int> leaders_;
  Matrix<double> shares_;
  std::map<int, Coefficients> rows_;  ///< Combinations that do not drift, by their pivots.
};

/// Each vector becomes a new one plus its combination of the leaders.
void change_basis(Inequalities& inequalities, const std::map<int, Coefficients>& combinations) {
  const auto rewrite = [&](Coefficients& vector) {
    for (const auto& [i, coefficient] : Coefficients(vector)) {
      if (combinations.contains(i)) add_multiple(vector, coefficient, combinations.at(i));
    }
  };
  const auto rewrite_products = [&](Form& form) {
    for (Form::Product& product : form.products) {
      rewrite(product.left);
      rewrite(product.right);
    }
  };
  std::for_each(inequalities.named.begin(), inequalities.named.end(), rewrite);
  rewrite_products(inequalities.measure);
  for (auto& [name, form] : inequalities.at_most_zero) rewrite_products(form);
}

}  // namespace

std::optional<Face> smaller_face(const Face& face) {
  const WorkingPrecision precision(proof_digits);
  const Inequalities program = program_of_drift(face);
  std::set<std::string> names;
  for (const auto& [name, form] : program.at_most_zero) names.insert(name);
  if (cost_of_sdp(static_cast<int>(names.size()), program.vectors, Precision::twofold) > most_work)
    return std::nullopt;
  const std::vector<Estimate> path =
      Estimation(program, {names}, Estimation::Basis::answers, face.idle).solve(Precision::twofold);
  if (path.empty() || !(path[0].gap < 1e-3) || path[0].bound < 0.5) return std::nullopt;

  // A multiplier times its slack is about the gap.
  const Multipliers& multipliers = path[0].multipliers;
  Face smaller = face;
  std::erase_if(smaller.inequalities.at_most_zero, [&](const auto& entry) {
    return entry.first != "scale" && multipliers.contains(entry.first) &&
           multipliers.at(entry.first) < std::min(path[0].gap / least_drift, least_drift);
  });
  Drift drift(face, path[0].worst);
  if (drift.leaders().empty()) return std::nullopt;
  change_basis(smaller.inequalities, drift.relations());
  smaller.idle.insert(drift.leaders().begin(), drift.leaders().end());
  return smaller;
}

Inequalities of_limited_size(Inequalities inequalities) {
  Form& size = inequalities.at_most_zero["size"] = squares_of_vectors(inequalities, {});
  size.constant = -30 * inequalities.vectors;
  return inequalities;
}

}  // namespace optcheck::properties::detail
