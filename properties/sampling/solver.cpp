#include "properties/sampling/solver.hpp"

#include "properties/sampling/newton.hpp"

namespace optcheck::properties::detail::thm {

namespace {

/// Of the point v, if a fact says that ‖v‖ is 0. Its square would have a double root.
const Node* vanishing_norm(const Theorem& theorem, const Fact& fact) {
  const auto written_out = [&](const Node* side) {
    while (side->op == Node::Op::symbol && side->operands.empty() &&
           theorem.symbols[side->target].rule)
      side = &*theorem.symbols[side->target].rule;
    return side;
  };
  const auto is_norm = [](const Node* side) {
    return side->op >= Node::Op::norm && side->op <= Node::Op::squared_distance;
  };
  if (fact.kind == Fact::Kind::below || fact.kind == Fact::Kind::member) return nullptr;
  const Node* const left = written_out(&fact.left);
  const Node* const right = written_out(&fact.right);
  if (is_norm(left) && right->is_literal_zero()) return left;
  return fact.kind == Fact::Kind::equal && is_norm(right) && left->is_literal_zero() ? right
                                                                                     : nullptr;
}

bool is_for_all(const Demand& demand) { return demand.fact->is_quantified(); }

template <class T>
class DemandSolver {
 public:
  DemandSolver(const Theorem& theorem, Case<T>& instance, const std::vector<Demand>& demands)
      : theorem_(theorem), case_(instance), demands_(demands) {}

  bool run(std::size_t mark, Movable movable) {
    const std::optional<Residuals> start = residuals();
    if (!start || start->are_met()) return start.has_value();
    find_unknowns(mark, movable, *start);
    if (!case_.is_stored() && meet_tangents()) return true;
    // A worst case is for given numbers, so its points move first, and its numbers hardly at all.
    for (auto number = numbers_.rbegin(); number != numbers_.rend() && !case_.is_stored();
         ++number) {
      if (meet_along(*number)) return true;
    }
    if (!start->has_boundary_to_meet) return false;
    if (meet_by_newton(coordinates_)) return true;
    coordinates_.insert(coordinates_.end(), numbers_.begin(), numbers_.end());
    return !numbers_.empty() && meet_by_newton(coordinates_);
  }

 private:
  using Scalar = Number<T>;
  using Vec = Point<T>;

  /// A number, or one coordinate of a point, with the value that was drawn.
  struct Unknown {
    int id;
    int index;
    std::optional<int> coordinate;
    Scalar drawn;
    Scalar unit;
    NumberEnds<T> ends{};
  };

  /// The signed numbers that the demands are about.
  struct Residuals {
    struct Row {
      Scalar value;
      bool is_equation;
      bool is_met;
    };
    std::vector<Row> rows{};
    std::vector<const Fact*> unmet{};
    bool has_boundary_to_meet = false;  ///< Some unmet demand is not strict.
    bool has_point_to_meet = false;     ///< Some unmet demand is an equation between points.

    bool are_met() const { return unmet.empty(); }
  };

  /// Nothing if a demand has no value.
  std::optional<Residuals> residuals() try {
    Residuals found;
    for (const auto& [fact, k, may_have_ended] : demands_) {
      try {
        add_rows_of_worst_outcome(*fact, k, found);
      } catch (const RunEnded&) {
        if (!may_have_ended) return std::nullopt;
      }
    }
    const auto is_finite = [](const auto& row) { return row.value.is_finite() || row.is_met; };
    return std::all_of(found.rows.begin(), found.rows.end(), is_finite) ? std::optional(found)
                                                                        : std::nullopt;
  } catch (const HypothesisNotMet&) {
    return std::nullopt;
  } catch (const RunEnded&) {
    return std::nullopt;
  } catch (const std::logic_error&) {  // A formula, or an oracle, has no value there.
    return std::nullopt;
  }

  void add_rows_of_worst_outcome(const Fact& fact, int k, Residuals& found) {
    if (!fact.is_random) return add_rows(fact, k, found);
    std::optional<Scalar> worst;
    case_.values.in_each_outcome(true, [&] {
      const Scalar excess = case_.excess_of(fact, k);
      worst = worst ? max(*worst, excess) : excess;
    });
    found.rows.push_back({*worst, false, Case<T>::is_true(fact, *worst)});
    if (!found.rows.back().is_met) found.unmet.push_back(&fact);
  }

  void add_rows(const Fact& fact, int k, Residuals& found) {
    const Scalar excess = case_.excess_of(fact, k);
    const bool is_met = Case<T>::is_true(fact, excess);
    if (!is_met) found.unmet.push_back(&fact);
    found.has_boundary_to_meet |= !is_met && fact.kind != Fact::Kind::below;
    const auto point = [&](const Node& node) { return case_.values.point(node, {k}); };
    std::optional<Vec> apart;
    if (fact.is_quantified()) {
      if (fact.range.empty()) apart = case_.step_from_tight_point(fact, {k});
      if (!apart) found.rows.push_back({excess, false, is_met});
    } else if (const Node* const length = vanishing_norm(theorem_, fact)) {
      apart = point(length->operands[0]);
      if (length->operands.size() > 1) *apart -= point(length->operands[1]);
    } else if (fact.kind == Fact::Kind::member) {
      const std::optional<Set<T>>& set = case_.problem().sets[fact.within];
      apart = set ? point(fact.left) - set->project(point(fact.left)) : Vec::from({excess});
    } else if (fact.left.sort == Sort::point) {
      apart = point(fact.left) - point(fact.right);
    } else {
      const bool is_equation = fact.kind == Fact::Kind::equal;
      found.rows.push_back({is_equation && excess != 0
                                ? case_.side(fact.left, {k}) - case_.side(fact.right, {k})
                                : excess,
                            is_equation, is_met});
    }
    found.has_point_to_meet |= !is_met && apart;
    for (int i = 0; apart && i < apart->dimension(); ++i)
      found.rows.push_back({(*apart)[i], true, is_met});
  }

  void find_unknowns(std::size_t mark, Movable movable, const Residuals& start) {
    std::set<int> needed;
    for (const Fact* const fact : start.unmet) {
      needed.merge(theorem_.needs(fact->left));
      needed.merge(theorem_.needs(fact->right));
    }
    const std::vector<std::pair<int, int>> filled(
        case_.values.filled().begin() + static_cast<std::ptrdiff_t>(mark),
        case_.values.filled().end());
    first_ = case_.values.filled().size();
    for (std::size_t i = 0; i < filled.size(); ++i) {
      const auto [id, index] = filled[i];
      const Symbol& symbol = theorem_.symbols[id];
      if (!needed.contains(id) || (movable == Movable::terms_of_sequences && !symbol.is_sequence))
        continue;
      if (symbol.kind == Symbol::Kind::points) {
        add_term(id, index, start);
      } else if (symbol.kind == Symbol::Kind::number && !symbol.is_whole) {
        const auto& value = case_.values.template remembered<Scalar>(id, index);
        numbers_.push_back({id, index, std::nullopt, value, value == 0 ? 1 : abs(value),
                            case_.interval_of(id, index)});
      } else if (symbol.kind == Symbol::Kind::point) {
        add_coordinates(id, 0);
      } else {
        continue;
      }
      first_ = std::min(first_, mark + i);
    }
  }

  void add_coordinates(int id, int index) {
    const Vec& x = case_.values.template remembered<Vec>(id, index);
    case_.pinned_points.try_emplace({id, index}, x);
    for (int j = 0; j < x.dimension(); ++j)
      coordinates_.push_back({id, index, j, x[j], case_.problem().space->length});
  }

  /// An error is made smaller until it meets its bound. A noise can only be scaled, which keeps
  /// its mean.
  void add_term(int id, int index, const Residuals& start) {
    const Symbol& sequence = theorem_.symbols[id];
    const auto is_it = [&](const Unknown& known) { return known.id == id && known.index == index; };
    if (std::ranges::any_of(numbers_, is_it) || case_.pinned_numbers.contains({id, index})) return;
    if (!sequence.is_noise) add_coordinates(id, index);
    if (sequence.is_noise ||
        (sequence.within < 0 && !start.has_point_to_meet && !case_.is_stored()))
      numbers_.push_back({id, index, std::nullopt, 1, 1, case_.interval_of(id, index)});
  }

  /// A step that tends to 0 makes x − αg = x true to any precision, and is no root.
  static bool is_at_open_end(const Unknown& number, const Scalar& value) {
    const auto is_at = [&](const auto& end) {
      return end && end->is_open &&
             abs(value - end->value) < 0x1p-50 * abs(number.drawn - end->value);
    };
    return is_at(number.ends.lower) || is_at(number.ends.upper);
  }

  /// A point of a set is moved to the nearest one in it.
  std::optional<Residuals> residuals_at(const std::vector<Unknown>& unknowns,
                                        const Vector<T>& values) {
    case_.values.forget_since(first_);
    std::set<std::pair<int, int>> moved;
    for (std::size_t i = 0; i < unknowns.size(); ++i) {
      const Unknown& unknown = unknowns[i];
      const Scalar value = Scalar::of(values[static_cast<Index>(i)]);
      if (!unknown.coordinate && is_at_open_end(unknown, value)) return std::nullopt;
      if (!unknown.coordinate) case_.pinned_numbers[{unknown.id, unknown.index}] = value;
      if (!unknown.coordinate) continue;
      Vec& x = case_.pinned_points.at({unknown.id, unknown.index});
      x.set(*unknown.coordinate,
            {value.value(), value.rounding_scale() + unknown.drawn.rounding_scale()});
      moved.emplace(unknown.id, unknown.index);
    }
    for (const auto& [id, index] : moved) {
      const int region = theorem_.symbols[id].within;
      if (region < 0) continue;
      Vec& x = case_.pinned_points.at({id, index});
      if (const std::optional<Set<T>>& set = case_.problem().sets[region]) {
        x = set->project(x);
      } else if (theorem_.symbols[region].kind == Symbol::Kind::mirror ||
                 case_.distance_outside(region, x) > 0) {
        return std::nullopt;
      }
    }
    return residuals();
  }

  /// With the index 0. Null unless the node is just such a point, which may move anywhere.
  Vec* movable_point(const Node& node) {
    const bool is_free = node.op == Node::Op::symbol && node.operands.empty() &&
                         std::ranges::count(coordinates_, node.target, &Unknown::id) > 0;
    return is_free ? &case_.pinned_points.at({node.target, 0}) : nullptr;
  }

  /// g ∈ ∂f(x), for a free g, takes one step. If p is the prox at x + αg, then g − (p − x)/α is a
  /// subgradient at p; and if p is the gradient step from there, then it is the gradient at x.
  bool meet_tangents() {
    bool has_moved = false;
    for (const auto& [fact, k, may_have_ended] : demands_) {
      if (!fact->tangent || !fact->range.empty()) continue;
      const auto& [value, slope] = *fact->tangent;
      const bool is_smooth = theorem_.symbols[value.target].traits.is_differentiable;
      Vec* const g = movable_point(slope);
      Vec* const x = is_smooth ? nullptr : movable_point(value.operands[0]);
      if (g == nullptr || x == g || (x == nullptr && !is_smooth)) continue;
      const std::optional<Vec> step = case_.step_from_tight_point(*fact, {k});
      if (!step) continue;
      if (x != nullptr) *x += *step;
      *g -= case_.problem().space->curvature() * *step;
      case_.values.forget_since(first_);
      has_moved = true;
    }
    if (!has_moved) return false;
    const std::optional<Residuals> now = residuals();
    if (now && now->are_met()) return true;
    for (const Unknown& unknown : coordinates_)
      case_.pinned_points.at({unknown.id, unknown.index}).set(*unknown.coordinate, unknown.drawn);
    case_.values.forget_since(first_);
    return false;
  }

  /// Looks for a change of sign in the first unmet demand, ever further to both sides of one
  /// number.
  bool meet_along(const Unknown& number) {
    constexpr int most_strides = 24;
    const auto at = [&](const Scalar& value) {
      return residuals_at({number}, Vector<T>::Constant(1, value.value()));
    };
    const Residuals start = at(number.drawn).value_or(Residuals());
    const auto unmet = std::find_if(start.rows.begin(), start.rows.end(),
                                    [](const auto& row) { return !row.is_met; });
    if (unmet == start.rows.end()) return false;
    const std::size_t row = unmet - start.rows.begin();
    const auto residual = [&](const Scalar& value) -> std::optional<Scalar> {
      const std::optional<Residuals> found = at(value);
      return found && found->rows.size() == start.rows.size()
                 ? std::optional(found->rows[row].value)
                 : std::nullopt;
    };

    std::array<std::optional<std::pair<Scalar, Scalar>>, 2> reached{
        {{{number.drawn, unmet->value}}, {{number.drawn, unmet->value}}}};
    for (int stride = 1; stride <= 2 * most_strides; ++stride) {
      const bool is_up = stride % 2 == 0;
      auto& near = reached[is_up ? 1 : 0];
      if (!near) continue;
      const auto& end = is_up ? number.ends.upper : number.ends.lower;
      const Scalar growth = Scalar::exactly(std::ldexp(1, 2 * ((stride + 1) / 2)));
      const Scalar far = end ? end->value - (end->value - number.drawn) / growth
                             : number.drawn + (is_up ? 1 : -1) * (growth - 1) * number.unit;
      const std::optional<Scalar> value = far == near->first ? std::nullopt : residual(far);
      if (value && clearly_less(sign(unmet->value) * *value, 0)) {
        Scalar root = root_between(*near, {far, *value}, residual);
        if (start.unmet[0]->kind == Fact::Kind::below) root += (far - root) * 0x1p-24;
        if (const std::optional<Residuals> found = at(root); found && found->are_met()) return true;
        near.reset();
      } else {
        near = value ? std::optional(std::pair(far, *value)) : std::nullopt;
      }
    }
    if (theorem_.symbols[number.id].kind == Symbol::Kind::points) {
      if (const std::optional<Residuals> found = at(0); found && found->are_met()) return true;
    }
    case_.pinned_numbers.erase({number.id, number.index});
    case_.values.forget_since(first_);
    return false;
  }

  /// Regula falsi with the Illinois rule, from two arguments with residuals of opposite signs.
  static Scalar root_between(std::pair<Scalar, Scalar> a, std::pair<Scalar, Scalar> b,
                             const auto& residual) {
    constexpr int most_iterations = 100;
    for (int iteration = 0; iteration < most_iterations && a.first != b.first; ++iteration) {
      Scalar next =
          Scalar::of(((a.first * b.second - b.first * a.second) / (b.second - a.second)).value());
      const std::optional<Scalar> value = next.is_finite() ? residual(next) : std::nullopt;
      if (!value) break;
      if (Case<T>::is_zero(*value)) return next;
      a = (*value < 0) == (b.second < 0) ? std::pair(a.first, a.second / 2) : b;
      b = {next, *value};
    }
    return b.first;
  }

  /// Gauss–Newton, with the shortest step and with differences for the derivatives. An inequality
  /// that has once been unmet is held on its boundary.
  bool meet_by_newton(const std::vector<Unknown>& unknowns) {
    constexpr int most_iterations = 24;
    const auto count = static_cast<Index>(unknowns.size());
    if (count == 0 || count > (case_.is_stored() ? 200 : 32)) return false;
    Vector<T> start(count);
    Vector<T> units(count);
    for (Index j = 0; j < count; ++j) {
      start[j] = unknowns[j].drawn.value();
      units[j] = unknowns[j].unit.value();
    }
    // Without a limit, an asymptote would pass for a root once rounding hides the rest.
    const double reach = case_.is_stored() ? 1e-3 : 0x1p16;
    Vector<T> x = start;
    std::set<std::size_t> held;
    std::optional<Residuals> now = residuals_at(unknowns, x);
    // A tangent often has no point at all, and to go on looking for one would take most of a check.
    int patience = std::ranges::any_of(demands_, is_for_all) ? 2 : most_iterations;
    T least = infinity<T>();
    for (int iteration = 0; now && !now->are_met() && iteration < most_iterations; ++iteration) {
      for (std::size_t i = 0; i < now->rows.size(); ++i) {
        if (now->rows[i].is_equation || !now->rows[i].is_met) held.insert(i);
      }
      const auto rows_at = [&](const Vector<T>& y) {
        return held_rows(residuals_at(unknowns, y), held, now->rows.size());
      };
      const Vector<T> rows = *held_rows(now, held, now->rows.size());
      const T size = largest_magnitude<T>(rows);
      if (!(2 * size < least) && patience-- == 0) break;
      least = std::min(least, size);
      const std::optional<Vector<T>> next = newton_step<T>(x, units, rows, rows_at);
      if (!next || !(largest_magnitude<T>(Vector<T>((*next - start).cwiseQuotient(units))) < reach))
        break;
      now = residuals_at(unknowns, x = *next);
    }
    if (now && now->are_met()) return true;
    residuals_at(unknowns, start);
    return false;
  }

  static std::optional<Vector<T>> held_rows(const std::optional<Residuals>& found,
                                            const std::set<std::size_t>& held, std::size_t rows) {
    if (!found || found->rows.size() != rows) return std::nullopt;
    Vector<T> values(static_cast<Index>(held.size()));
    Index next = 0;
    for (const std::size_t row : held) values[next++] = found->rows[row].value.value();
    return values;
  }

  const Theorem& theorem_;
  Case<T>& case_;
  const std::vector<Demand>& demands_;
  std::vector<Unknown> numbers_;
  std::vector<Unknown> coordinates_;
  std::size_t first_ = 0;  ///< Nothing that was worked out before this depends on an unknown.
};

}  // namespace

template <class T>
bool meet_demands(const Theorem& theorem, Case<T>& instance, const std::vector<Demand>& demands,
                  std::size_t mark, Movable movable) {
  return DemandSolver<T>(theorem, instance, demands).run(mark, movable);
}

template bool meet_demands(const Theorem&, Case<double>&, const std::vector<Demand>&, std::size_t,
                           Movable);
template bool meet_demands(const Theorem&, Case<Real>&, const std::vector<Demand>&, std::size_t,
                           Movable);

}  // namespace optcheck::properties::detail::thm
