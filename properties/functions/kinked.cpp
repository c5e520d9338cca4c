#include "properties/functions/kinked.hpp"

namespace optcheck::properties {

namespace {

/// Builds functions of d = (x − kink)/length, of slope about 1, that are exactly 0 at d = 0. The
/// data are short dyadic numbers, so ties there are exact too.
template <class T>
class Expressions {
 public:
  Expressions(Given<T>& given, int n) : given_(given), n_(n) {}

  Convex<T> any(const std::string& name, int depth) {
    const std::string_view kind =
        depth == 0 ? given_.choice(name, {"norm", "max affine"})
                   : given_.choice(name, {"norm", "max affine", "sum", "max", "multiple"});
    if (kind == "norm") return norm_of_affine(name);
    if (kind == "max affine") return pieces(name);
    const Convex<T> first = any(name + ".1", depth - 1);
    if (kind == "multiple") {
      const Number<T> a = 4 * given_.fraction(name + ".factor");
      define(name, [&] { return text(a) + "·" + name + ".1(d)"; });
      return scaled(a, first);
    }
    const Convex<T> second = any(name + ".2", depth - 1);
    if (kind == "sum") {
      define(name, [&] { return name + ".1(d) + " + name + ".2(d)"; });
      return sum<T>({first, second});
    }
    const Number<T> drop = 1 - given_.usually_one(name + ".level");
    define(name, [&] { return "max(" + name + ".1(d), " + name + ".2(d) − " + text(drop) + ")"; });
    return maximum<T>({first, plus(second, -drop)});
  }

 private:
  void define(const std::string& name, const auto& formula) const {
    given_.describe([&] { return name + "(d) = " + formula(); });
  }

  Convex<T> plus(const Convex<T>& f, const Number<T>& constant) const {
    if (constant == 0) return f;
    return shifted_and_tilted(f, {Point<T>::zero(n_), Point<T>::zero(n_)}, 0, constant);
  }

  Convex<T> norm_of_affine(const std::string& name) {
    const auto p = detail::any_p(given_, name);
    const int m = given_.dimension(name + ".rows", 1, 4);
    const LinearMap<T> A(given_.matrix(name + ".A", m, n_));
    const Point<T> b = given_.vector(name + ".b", m);
    const Convex<T> f = composed(norm_function(given_, m, p.first), A, b);
    const Number<T> at_zero = Number<T>::of(f.oracle->value(Vector<T>::Zero(n_)));
    define(name, [&] {
      return "‖" + text(A.value()) + "d + " + text(b) + p.second + " − " + text(at_zero);
    });
    return plus(f, -at_zero);
  }

  Convex<T> pieces(const std::string& name) {
    const int m = 1 + given_.dimension(name + ".rows", 1, 4);
    const Matrix<T> A = given_.matrix(name + ".A", m, n_);
    const Point<T> levels = given_.usually_ones(name + ".levels", m);
    const Point<T> b = levels - max_norm(levels) * Point<T>::ones(m);
    define(name, [&] { return "max(" + text(A) + "d + " + text(b) + ")"; });
    return max_affine(given_, A, b);
  }

  Given<T>& given_;
  int n_;
};

}  // namespace

template <class T>
Convex<T> kinked_function(Given<T>& given, const Space<T>& space, const std::string& name,
                          const Point<T>& x) {
  const Convex<T> shape = Expressions<T>(given, space.n).any(name + ".h", 2);
  const Point<T> origin = Point<T>::zero(space.n);
  const LinearMap<T> to_units(Matrix<T>::Identity(space.n, space.n) / space.length.value());
  Convex<T> f = shifted_and_tilted(
      scaled(space.slope * space.length, composed(shape, to_units, origin)), {x, origin}, 0, 0);
  f.G = space.slope * shape.G;
  f.sizes.length += space.length.magnitude();
  given.describe([&] {
    return name + "(x) = " + text(space.slope * space.length) + "·" + name + ".h((x − " + text(x) +
           ")/" + text(space.length) + ")";
  });
  return f;
}

template Convex<double> kinked_function(Given<double>&, const Space<double>&, const std::string&,
                                        const Point<double>&);
template Convex<Real> kinked_function(Given<Real>&, const Space<Real>&, const std::string&,
                                      const Point<Real>&);

}  // namespace optcheck::properties
