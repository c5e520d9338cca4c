// The facts of a function's or a set's classes: each axiom, at the points that a window has met.

#include "properties/statement/givens.hpp"
#include "properties/statement/noise.hpp"
#include "properties/windows/window.hpp"

namespace optcheck::properties::detail::windows {

namespace {

using Range = thm::Inequality::Range;

/// What the uses of one axiom share.
struct Setting {
  const thm::Inequality* inequality;
  std::string reason;
  std::vector<Exact> numbers;
  std::shared_ptr<const std::vector<Site>> sites;
  Vec minimiser;
};

/// An axiom at some of the sites. It is the world in which its formula is a Form.
struct Use {
  using Scalar = Form;
  using Vec = kernel::Vec;

  std::shared_ptr<const Setting> setting;
  thm::Tuple at;
  Named direction{};
  std::function<Exact(const Vec&, const thm::Formula&)> length{};

  const Site& site(int i) const { return (*setting->sites)[at[i]]; }
  Form number(int i) const { return constant_form(setting->numbers[i]); }
  Form value(int i) const { return site(i).value; }
  /// Only a function that is minimised has such an axiom, and its first site is x*.
  Form least_value() const { return setting->sites->front().value; }
  static Form dot(const Vec& u, const Vec& v) { return kernel::dot(u, v); }
  Form norm(const Vec& v, const thm::Formula& formula) const {
    return constant_form(length(v, formula));
  }
  static Vec zero() { return {}; }
  Vec point(int i) const {
    return setting->inequality->points[i] == Range::direction ? direction.vector : site(i).x.vector;
  }
  Vec slope(int i) const { return site(i).slope.vector; }
  Vec minimiser() const { return setting->minimiser; }
  template <class V>
  static V plus(V a, int sign, const V& b) {
    return sign > 0 ? std::move(a) + b : std::move(a) - b;
  }
  template <class V>
  static V times(const Form& a, const V& b) {
    if (is_number(a)) return a.coefficient(one) * b;
    if constexpr (std::is_same_v<V, Form>) {
      if (is_number(b)) return times(b, a);
    }
    throw OutOfReach{"it multiplies two things that depend on the points"};
  }
};

}  // namespace

class Window::Classes {
 public:
  Classes(Window& window, int subject)
      : window_(window),
        id_(subject),
        subject_(window.symbol(subject)),
        axioms_(thm::axioms_of(window.theorem_, window.unknowns.subject(subject).id)),
        sites_(std::make_shared<std::vector<Site>>(window.unknowns.sites_of(subject))) {}

  /// The facts about the same points stand together.
  void state() {
    for (int size = thm::most_points_in_an_axiom; size >= 0; --size) {
      const auto has_size = [&](const thm::Axiom& axiom) { return sites_in(axiom) == size; };
      if (std::ranges::none_of(axioms_, has_size)) continue;
      for (const thm::Tuple& at : thm::tuples_of(size, static_cast<int>(sites_->size()))) {
        for (const thm::Axiom& axiom : axioms_) {
          if (has_size(axiom) && applies(axiom, at)) state_at(axiom, at);
        }
      }
    }
  }

 private:
  static int sites_in(const thm::Axiom& axiom) {
    const thm::Inequality& inequality = *axiom.inequality;
    return static_cast<int>(inequality.points.size()) - (inequality.has_direction() ? 1 : 0);
  }

  /// Where a function may have no subgradient, an axiom that is not built in is used only if it
  /// bounds the one value there.
  bool applies(const thm::Axiom& axiom, const thm::Tuple& at) const {
    const thm::Inequality& inequality = *axiom.inequality;
    if (inequality.shape == thm::Inequality::Shape::other &&
        statement::shows_means(window_.theorem_))
      return false;
    bool are_apart = sites_in(axiom) < 2;
    for (int i = 0; i < sites_in(axiom); ++i) {
      const Site& site = (*sites_)[at[i]];
      if ((axiom.is_own() && !site.is_exact && !inequality.bounds_every_value) ||
          (inequality.points[i] == Range::with_map && !site.has_gradient_of_map))
        return false;
      are_apart = are_apart || !(site.x.vector == (*sites_)[at[0]].x.vector);
    }
    return are_apart && !(inequality.is_symmetric && at[0] < at[1]);
  }

  /// Null if it is not known to compare norms as their squares do.
  std::shared_ptr<const Setting> setting_of(const thm::Axiom& axiom) {
    const auto [known, is_new] = settings_.try_emplace(&axiom);
    if (!is_new) return known->second;
    const thm::Inequality& inequality = *axiom.inequality;
    Setting setting{&inequality,
                    axiom.reason() + (inequality.is_squared ? ", squared" : ""),
                    {},
                    sites_,
                    window_.unknowns.minimiser()};
    for (const thm::Node& number : axiom.numbers)
      setting.numbers.push_back(window_.plain_number(number));
    for (const thm::Formula& factor : inequality.signs) {
      if (factor.op == thm::Formula::Op::number &&
          window_.field.signs(setting.numbers[factor.position]).negative)
        return nullptr;
    }
    fillings_[&axiom][thm::Blank::subject()] = subject_.name;
    for (int i = 0; i < std::ssize(axiom.arguments); ++i)
      fillings_[&axiom][thm::Blank::argument(i)] = window_.text(axiom.arguments[i], {});
    return known->second = std::make_shared<Setting>(std::move(setting));
  }

  void state_at(const thm::Axiom& axiom, const thm::Tuple& at) try {
    Use use{setting_of(axiom), at};
    if (!use.setting) return;
    std::map<std::string, std::string>& fillings = fillings_[&axiom];
    for (int i = 0; i < sites_in(axiom); ++i) {
      fillings[thm::Blank::point(i)] = use.site(i).x.name;
      fillings[thm::Blank::slope(i)] = use.site(i).slope.name;
    }
    if (!axiom.inequality->has_direction()) return state_use(axiom, std::move(use), fillings);
    for (const auto& [v, norm] : window_.unknowns.measured(subject_.traits.is_in_mirror_norm)) {
      fillings[thm::Blank::point(sites_in(axiom))] = v.name;
      fillings[thm::Blank::norm_of_direction()] = norm;
      use.direction = v;
      state_use(axiom, use, fillings);
    }
  } catch (const OutOfReach&) {
    if (!axiom.is_own()) throw;  // Of any other it is sound to know less.
  }

  /// A subgradient that may not exist is that of convexity, from the second point to the first.
  Source source_of(const thm::Axiom& axiom, const Use& use) const {
    const Unknowns& unknowns = window_.unknowns;
    Source source =
        unknowns.source(id_, statement::key_of_axiom(id_, &axiom - axioms_.data()).name, {});
    for (int i = 0; i < std::ssize(axiom.inequality->points); ++i)
      source.terms.push_back(unknowns.term_of(i < sites_in(axiom) ? use.site(i).x : use.direction));
    for (const int i : statement::subgradients_in(subject_, *axiom.inequality)) {
      const Term slope = unknowns.term_of(use.site(i).slope);
      if (!use.site(i).is_exact && sites_in(axiom) == 2)
        return unknowns.source(id_, "convex", {source.terms[i], source.terms[1 - i], slope},
                               Source::Kind::mixture);
      source.terms.push_back(slope);
    }
    return source;
  }

  /// A norm may be a new variable, so a form that has one cannot wait until it is used.
  void state_use(const thm::Axiom& axiom, Use use,
                 const std::map<std::string, std::string>& fillings) {
    const thm::Inequality& inequality = *use.setting->inequality;
    const std::string& reason = use.setting->reason;
    std::string statement =
        thm::worded(inequality.wording[subject_.traits.is_differentiable ? 1 : 0], fillings);
    if (inequality.shape != thm::Inequality::Shape::other) {
      return window_.unknowns.axiom(
          reason, std::move(statement),
          [use] { return number_of(use.setting->inequality->room, use); }, source_of(axiom, use));
    }
    use.length = [&](const Vec& v, const thm::Formula& norm) {
      const Named named{v, thm::worded(norm.wording, fillings)};
      return norm.op == thm::Formula::Op::map_norm
                 ? window_.unknowns.norm_of_map(named)
                 : window_.norm_of(named, tidied("norm(" + named.name + ')'));
    };
    window_.unknowns.axiom(
        reason, std::move(statement), [form = number_of(inequality.room, use)] { return form; },
        source_of(axiom, use));
  }

  Window& window_;
  int id_;
  const thm::Symbol& subject_;
  std::vector<thm::Axiom> axioms_;
  std::shared_ptr<const std::vector<Site>> sites_;
  std::map<const thm::Axiom*, std::shared_ptr<const Setting>> settings_;
  std::map<const thm::Axiom*, std::map<std::string, std::string>> fillings_;
};

void Window::state_classes(int subject) { Classes(*this, subject).state(); }

}  // namespace optcheck::properties::detail::windows
