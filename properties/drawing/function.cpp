#include "properties/drawing/function.hpp"

#include "properties/arithmetic/text.hpp"

namespace optcheck::properties::detail::thm {

namespace {

template <class T>
struct BorrowedSmooth final : SmoothFunction<T> {
  explicit BorrowedSmooth(const Function<T>& f) : SmoothFunction<T>("f"), f(&f) {}
  T value_at(const Vector<T>& x) const override { return f->value(x); }
  Vector<T> gradient_at(const Vector<T>& x) const override { return f->slope(x); }

  const Function<T>* f;
};

template <class T>
struct BorrowedProximable final : Proximable<T> {
  explicit BorrowedProximable(const Function<T>& r) : Proximable<T>("r"), r(&r) {}
  T value_at(const Vector<T>& x) const override { return r->value(x); }
  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override { return r->prox(v, alpha); }

  const Function<T>* r;
};

template <class T>
struct BorrowedSubgradients final : SubgradientOracle<T> {
  explicit BorrowedSubgradients(const Function<T>& f) : SubgradientOracle<T>("f"), f(&f) {}
  Vector<T> subgradient_at(const Vector<T>& x) const override { return f->slope(x); }

  const Function<T>* f;
};

}  // namespace

template <class T>
Function<T> Function<T>::of(const Smooth<T>& f) {
  return {.value = [f = f.oracle](const Vector<T>& x) { return f->value(x); },
          .slope = [f = f.oracle](const Vector<T>& x) { return f->gradient(x); },
          .sizes = f.sizes,
          .smooth = f.oracle};
}

template <class T>
Function<T> Function<T>::of(const Regulariser<T>& r) {
  return {.value = [r = r.oracle](const Vector<T>& x) { return r->value(x); },
          .prox = [r = r.oracle](const Vector<T>& v, const T& alpha) { return r->prox(v, alpha); },
          .draw = [r = std::make_shared<const Regulariser<T>>(r)](
                      const std::string& name) { return r->draw(name); },
          .sizes = r.sizes,
          .proximable = r.oracle};
}

template <class T>
Function<T> Function<T>::of(const NonsmoothProblem<T>& p) {
  // The function that takes shape as it is asked would take x* for the start of the run.
  return {.value = [f = p.f.oracle, x_star = p.x_star.value(), f_star = p.f_star.value()](
                       const Vector<T>& x) { return x == x_star ? f_star : f->value(x); },
          .slope = [oracle = p.oracle](const Vector<T>& x) { return oracle->subgradient(x); },
          .extreme = [f = p.f.oracle](const Vector<T>& x,
                                      const Vector<T>& d) { return f->extreme_subgradient(x, d); },
          .sizes = p.f.sizes,
          .centre = p.x_star};
}

template <class T>
Function<T> Function<T>::placed(const Tangent<T>& at, const Number<T>& mu,
                                const Number<T>& level) const {
  struct Parts {
    Function h;
    Tangent<T> at;
    Number<T> mu;
    T level;

    Vector<T> offset(const Vector<T>& x) const { return x - at.x.value(); }
    Vector<T> tilted(Vector<T> slope, const Vector<T>& d) const {
      slope += at.g.value();
      if (mu != 0) slope += mu.value() * d;
      return slope;
    }
  };
  const auto p = std::make_shared<const Parts>(Parts{*this, at, mu, level.value()});
  Function f{.sizes = sizes + TermSizes<T>{level.rounding_scale(), at.g.rounding_scale(),
                                           mu.magnitude(), sizes.length + at.x.rounding_scale()},
             .change_of_hessian = change_of_hessian,
             .centre = at.x};
  f.value = [p](const Vector<T>& x) -> T {
    using optcheck::detail::dot;
    const Vector<T> d = p->offset(x);
    return p->h.value(d) + dot(p->at.g.value(), d) + p->mu.value() * dot(d, d) / 2 + p->level;
  };
  f.slope = [p](const Vector<T>& x) {
    const Vector<T> d = p->offset(x);
    return p->tilted(p->h.slope(d), d);
  };
  f.extreme = [p](const Vector<T>& x, const Vector<T>& direction) {
    const Vector<T> d = p->offset(x);
    return p->tilted(p->h.extreme(d, direction), d);
  };
  f.prox = [p](const Vector<T>& v, const T& alpha) {
    const T shrink = 1 / (1 + alpha * p->mu.value());
    Vector<T> d = p->offset(v);
    d -= alpha * p->at.g.value();
    d *= shrink;
    d = p->h.prox(d, alpha * shrink);
    d += p->at.x.value();
    return d;
  };
  if (hessian) {
    f.hessian = [p](const Vector<T>& x, const Vector<T>& v) -> Vector<T> {
      return p->h.hessian(p->offset(x), v) + p->mu.value() * v;
    };
  }
  if (!draw) return f;
  f.draw = [p](const std::string& name) {
    const LazyTangent<T> own = p->h.draw(name);
    return LazyTangent<T>{own.x + p->at.x, [p, own] { return own.g() + p->at.g + p->mu * own.x; }};
  };
  return f;
}

template <class T>
Handle<SmoothFunction<T>> Function<T>::as_smooth() const {
  if (smooth) return *smooth;
  return BorrowedSmooth<T>(*this);
}

template <class T>
Handle<Proximable<T>> Function<T>::as_proximable() const {
  if (proximable) return *proximable;
  return BorrowedProximable<T>(*this);
}

template <class T>
Handle<SubgradientOracle<T>> Function<T>::as_subgradients() const {
  return BorrowedSubgradients<T>(*this);
}

template <class T>
std::string placed_text(const std::string& name, const std::string& shape, const Tangent<T>& at,
                        const Number<T>& mu, const Number<T>& level) {
  return name + "(x) = " +
         sum_text({shape, inner_text(at.g, "d"), multiple_text(mu, "‖d‖²/2"),
                   multiple_text(level, "")}) +
         ", where d = x" + (at.x.nonzeros() == 0 ? "" : " − " + text(at.x));
}

template struct Function<double>;
template struct Function<Real>;
template std::string placed_text(const std::string&, const std::string&, const Tangent<double>&,
                                 const Number<double>&, const Number<double>&);
template std::string placed_text(const std::string&, const std::string&, const Tangent<Real>&,
                                 const Number<Real>&, const Number<Real>&);

}  // namespace optcheck::properties::detail::thm
