#include "tests/mutants/mutants.hpp"

namespace optcheck::tests {

namespace {

template <class T>
class WrongProx final : public Proximable<T> {
 public:
  using Prox = std::function<Point<T>(const Point<T>& v, const Number<T>& alpha)>;

  WrongProx(Handle<Proximable<T>> r, Prox prox)
      : Proximable<T>(r->name(), r->dimension()), r_(std::move(r)), prox_(std::move(prox)) {}

 private:
  T value_at(const Vector<T>& x) const override { return r_->value(x); }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    return prox_(point(v), number(alpha)).value();
  }

  Handle<Proximable<T>> r_;
  Prox prox_;
};

enum class Part { projection, linear_oracle };

template <class T, Part wrong>
class WrongSet final : public ConvexSet<T> {
 public:
  WrongSet(Handle<ConvexSet<T>> set, std::function<Point<T>(const Point<T>&)> answer)
      : ConvexSet<T>(set->name(), set->dimension()),
        set_(std::move(set)),
        answer_(std::move(answer)) {}

  T diameter() const override { return set_->diameter(); }

 private:
  Vector<T> projection_of(const Vector<T>& v) const override {
    return wrong == Part::projection ? answer_(point(v)).value() : set_->project(v);
  }

  Vector<T> minimiser_of(const Vector<T>& g) const override {
    return wrong == Part::linear_oracle ? answer_(point(g)).value() : set_->minimise_linear(g);
  }

  bool is_within(const Vector<T>& x, const T& /*slack*/) const override {
    return set_->contains(x);
  }

  Handle<ConvexSet<T>> set_;
  std::function<Point<T>(const Point<T>&)> answer_;
};

template <class T>
class WrongMirrorStep final : public MirrorMap<T> {
 public:
  using Step =
      std::function<Point<T>(const Point<T>& x, const Point<T>& g, const Number<T>& gamma)>;

  WrongMirrorStep(Handle<MirrorMap<T>> map, Step step)
      : MirrorMap<T>(map->name(), map->dimension()), map_(std::move(map)), step_(std::move(step)) {}

 private:
  T value_at(const Vector<T>& x) const override { return map_->value(x); }
  Vector<T> gradient_at(const Vector<T>& x) const override { return map_->gradient(x); }
  T divergence_of(const Vector<T>& x, const Vector<T>& y) const override {
    return map_->divergence(x, y);
  }

  Vector<T> step_from(const Vector<T>& x, const Vector<T>& g, const T& gamma) const override {
    return step_(point(x), point(g), number(gamma)).value();
  }

  Handle<MirrorMap<T>> map_;
  Step step_;
};

template <class T>
Point<T> prox_of(const Proximable<T>& r, const Point<T>& v, const As<Number<T>>& alpha) {
  return point(r.prox(v.value(), alpha.value()));
}

template <class T>
Point<T> reweighted(Point<T> x, const Point<T>& exponents) {
  for (int i = 0; i < x.dimension(); ++i) x.set(i, x[i] * exp(exponents[i]));
  return x;
}

template <class T>
Mutants<T> prox_mutants() {
  using Code = Implementation<T>;
  using Vec = Point<T>;
  const auto prox = [](auto Code::*factory, auto fault) {
    return [=](Code& code) { patch<WrongProx<T>>(code.*factory, fault); };
  };
  return {
      {"l1: the threshold is lambda, not alpha*lambda", "prox.unique",
       prox(&Code::l1_norm, [](auto& r, const Vec& v, auto&, auto&) { return prox_of(r, v, 1); })},
      {"l1: the sign is lost", "prox.soft-threshold",
       prox(&Code::l1_norm,
            [](auto& r, const Vec& v, auto& alpha, auto&) {
              return each_entry(prox_of(r, v, alpha), [](auto u) { return abs(u); });
            })},
      {"l1: hard thresholding", "prox.firmly-nonexpansive",
       prox(&Code::l1_norm,
            [](auto&, const Vec& v, auto& alpha, auto& lambda) {
              return each_entry(v, [&](auto u) { return abs(u) > alpha * number(lambda) ? u : 0; });
            })},
      {"l1: the threshold is off by one part in 1e12", "prox.characterisation",
       prox(&Code::l1_norm, [](auto& r, const Vec& v, auto& alpha,
                               auto&) { return prox_of(r, v, alpha * (1 + Number<T>(1e-12))); })},
      {"l2: each coordinate is shrunk by itself", "prox.unique",
       prox(&Code::l2_norm,
            [](auto&, const Vec& v, auto& alpha, auto& lambda) {
              return prox_of(*library<T>().l1_norm(lambda), v, alpha);
            })},
      {"l2: the point is shrunk past 0", "prox.unique",
       prox(&Code::l2_norm,
            [](auto&, const Vec& v, auto& alpha, auto& lambda) {
              return v.nonzeros() == 0 ? v : (1 - alpha * number(lambda) / norm(v)) * v;
            })},
      {"squared l2: the half is forgotten", "prox.squared-norm",
       prox(&Code::squared_l2_norm,
            [](auto& r, const Vec& v, auto& alpha, auto&) { return prox_of(r, v, 2 * alpha); })},
      {"elastic net: it divides before it thresholds", "prox.unique",
       prox(&Code::elastic_net,
            [](auto&, const Vec& v, auto& alpha, auto& first, auto& second) {
              return prox_of(*library<T>().l1_norm(first), v / (1 + alpha * number(second)), alpha);
            })},
      {"group l2: 0/0 at a zero vector", "prox.unique",
       prox(&Code::group_l2_norm, [](auto& r, const Vec& v, auto& alpha, auto&,
                                     auto&) { return norm(v) / norm(v) * prox_of(r, v, alpha); })},
      {"group l2: the groups are ignored", "prox.unique",
       prox(&Code::group_l2_norm,
            [](auto&, const Vec& v, auto& alpha, auto& lambda, auto&) {
              return prox_of(*library<T>().l2_norm(lambda), v, alpha);
            })},
      {"max: only the largest entry is lowered", "prox.unique",
       prox(&Code::max_entry,
            [](auto&, const Vec& v, auto& alpha, auto& lambda) {
              const auto simplex = library<T>().simplex(v.dimension(), T(1));
              return v - alpha * number(lambda) * point(simplex->minimise_linear((-v).value()));
            })},
      {"nuclear: the entries are thresholded", "prox.nuclear",
       prox(&Code::nuclear_norm,
            [](auto&, const Vec& v, auto& alpha, auto& lambda, auto, auto) {
              return prox_of(*library<T>().l1_norm(lambda), v, alpha);
            })},
      {"nuclear: rows and columns are swapped", "prox.nuclear",
       prox(&Code::nuclear_norm,
            [](auto&, const Vec& v, auto& alpha, auto& lambda, auto height, auto width) {
              return prox_of(*library<T>().nuclear_norm(lambda, width, height), v, alpha);
            })},
      {"indicator: the input is scaled by the step", "prox.projection",
       prox(&Code::indicator,
            [](auto& r, const Vec& v, auto& alpha, auto&) { return prox_of(r, alpha * v, 1); })},
      {"blocks: the step is split between them", "prox.separable",
       prox(&Code::block_sum, [](auto& r, const Vec& v, auto& alpha,
                                 auto& blocks) { return prox_of(r, v, alpha / blocks.size()); })},
  };
}

template <class T>
Mutants<T> set_mutants() {
  using Code = Implementation<T>;
  using Vec = Point<T>;
  const auto projection = [](auto Code::*factory, auto fault) {
    return [=](Code& code) { patch<WrongSet<T, Part::projection>>(code.*factory, fault); };
  };
  const auto oracle = [](auto Code::*factory, auto fault) {
    return [=](Code& code) { patch<WrongSet<T, Part::linear_oracle>>(code.*factory, fault); };
  };
  const auto entropic = [](auto fault) {
    return [=](Code& code) { patch<WrongMirrorStep<T>>(code.entropy_map, fault); };
  };
  return {
      {"l2 ball: a point inside is moved", "prox.projection",
       projection(&Code::l2_ball,
                  [](auto&, const Vec& v, auto& radius) {
                    return v.nonzeros() == 0 ? v : number(radius) / norm(v) * v;
                  })},
      {"l2 ball: the radius is taken as 1", "prox.projection",
       projection(&Code::l2_ball, [](auto&, const Vec& v, auto&) { return v / max(norm(v), 1); })},
      {"l1 ball: a point inside is moved", "prox.projection",
       projection(&Code::l1_ball,
                  [](auto&, const Vec& v, auto& radius) {
                    const Vec sizes = each_entry(v, [](auto u) { return abs(u); });
                    Vec u =
                        point(library<T>().simplex(v.dimension(), radius)->project(sizes.value()));
                    for (int i = 0; i < u.dimension(); ++i) u.set(i, sign(v[i]) * u[i]);
                    return u;
                  })},
      {"l1 ball: it rescales instead of projecting", "prox.projection",
       projection(&Code::l1_ball,
                  [](auto&, const Vec& v, auto& radius) {
                    return v / max(l1_norm(v) / number(radius), 1);
                  })},
      {"simplex: the threshold is off when no entry is clipped", "prox.projection",
       projection(&Code::simplex,
                  [](auto& set, const Vec& v, auto n, auto& total) {
                    Vec u = point(set.project(v.value()));
                    if (u.nonzeros() < n || n == 1) return u;
                    const auto theta = (dot(v, Vec::ones(n)) - number(total)) / (n - 1);
                    return each_entry(v, [&](auto entry) { return max(entry - theta, 0); });
                  })},
      {"box: the upper bound is not applied", "prox.projection",
       projection(&Code::box, [](auto&, const Vec& v, auto& lo,
                                 auto&) { return point<T>(v.value().cwiseMax(lo)); })},

      {"simplex oracle: it maximises", "fw.oracle",
       oracle(&Code::simplex, [](auto& set, const Vec& g, auto,
                                 auto&) { return point(set.minimise_linear((-g).value())); })},
      {"simplex oracle: the total is taken as 1", "fw.oracle",
       oracle(&Code::simplex,
              [](auto& set, const Vec& g, auto, auto& total) {
                return point(set.minimise_linear(g.value())) / number(total);
              })},
      {"l1 ball oracle: it takes the least entry, not the largest in size", "fw.oracle",
       oracle(&Code::l1_ball,
              [](auto&, const Vec& g, auto& radius) {
                return point(
                    library<T>().simplex(g.dimension(), radius)->minimise_linear(g.value()));
              })},
      {"l2 ball oracle: 0/0 at a zero gradient", "fw.oracle",
       oracle(&Code::l2_ball,
              [](auto&, const Vec& g, auto& radius) { return -number(radius) / norm(g) * g; })},
      {"l2 ball oracle: it divides by the wrong norm", "fw.oracle",
       oracle(&Code::l2_ball,
              [](auto&, const Vec& g, auto& radius) {
                return g.nonzeros() == 0 ? g : -number(radius) / l1_norm(g) * g;
              })},

      {"entropic step: exp overflows", "mirror.step-optimality",
       entropic([](auto&, const Vec& x, const Vec& g, auto& gamma) {
         const Vec weights = reweighted(x, -gamma * g);
         return weights / l1_norm(weights);
       })},
      {"entropic step: it is not normalised", "mirror.step-optimality",
       entropic([](auto&, const Vec& x, const Vec& g, auto& gamma) {
         return reweighted(x, -gamma * (g + max_norm(g) * Vec::ones(g.dimension())));
       })},
      {"entropic step: it ascends", "mirror.rate",
       entropic([](auto& map, const Vec& x, const Vec& g, auto& gamma) {
         return point(map.step(x.value(), (-g).value(), gamma.value()));
       })},
      {"entropic step: the step size is left out", "mirror.step-optimality",
       entropic([](auto& map, const Vec& x, const Vec& g, auto&) {
         return point(map.step(x.value(), g.value(), T(1)));
       })},
  };
}

}  // namespace

template <class T>
Mutants<T> operator_mutants() {
  Mutants<T> all = prox_mutants<T>();
  for (Mutant<T>& mutant : set_mutants<T>()) all.push_back(std::move(mutant));
  return all;
}

template Mutants<double> operator_mutants();
template Mutants<properties::Real> operator_mutants();

}  // namespace optcheck::tests
