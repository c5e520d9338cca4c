#include "properties/programs/realise.hpp"

#include "properties/arithmetic/simplex_qp.hpp"
#include "properties/drawing/problem.hpp"
#include "properties/language/axioms.hpp"
#include "properties/language/elaborate.hpp"

namespace optcheck::properties::detail::thm {

namespace {

class Realiser {
 public:
  Realiser(const Theorem& theorem, const Program& program, const Configuration& worst)
      : theorem_(theorem),
        program_(program),
        worst_(worst),
        n_(worst.vectors.rows() + (program.radius_squared ? 1 : 0)),
        unit_(program.unit ? std::max(worst.scalars[*program.unit], 1e-18) : 1),
        origin_(position({{0, 1}})) {}

  Instance run() {
    instance_.set({samples_field, {static_cast<double>(n_)}});
    set_vector("x*", origin_);
    for (const auto& [name, value] : program_.numbers)
      instance_.set({stored_number_field(theorem_.symbols[theorem_.find(name)]), {value.get_d()}});
    for (const auto& [id, x] : program_.points)
      set_vector(stored_point_field(theorem_.symbols[id]), position(x) + padding(x));
    for (const auto& [term, x] : program_.terms)
      set_vector(stored_point_field(theorem_.symbols[term.first], term.second), position(x));
    for (const auto& [id, samples] : program_.samples) {
      if (samples.empty()) continue;
      theorem_.symbols[id].kind == Symbol::Kind::set ? add_set(id, samples)
      : has_own_class(theorem_, id)                  ? add_table(id, samples)
                                                     : add_function(id, samples);
    }
    for (const auto& [id, images] : program_.images) add_matrix(id, images);
    return std::move(instance_);
  }

 private:
  Vector<double> position(const Coefficients& vector) const {
    Vector<double> x = Vector<double>::Zero(n_);
    x.head(worst_.vectors.rows()) = worst_.vector(vector) / std::sqrt(unit_);
    return x;
  }

  /// The steps may depend on R, which the solver leaves a little short. An idle coordinate of the
  /// first point makes up for that.
  Vector<double> padding(const Coefficients& x) const {
    Vector<double> idle = Vector<double>::Zero(n_);
    if (!program_.radius_squared || x != program_.points.begin()->second) return idle;
    const double radius = program_.numbers.at("R").get_d();
    idle[n_ - 1] =
        std::sqrt(std::max(radius * radius - worst_.value(*program_.radius_squared) / unit_, 0.0));
    return idle;
  }

  void set_vector(const std::string& name, const Vector<double>& x) {
    instance_.set({name, {x.begin(), x.end()}});
  }

  void add_set(int id, const std::vector<Sample>& samples) {
    const std::string& name = theorem_.symbols[id].name;
    Field vertices{name + ".vertices", {}, static_cast<int>(n_)};
    for (const Sample& sample : samples) {
      const Vector<double> x = origin_ + position(sample.x);
      vertices.values.insert(vertices.values.end(), x.begin(), x.end());
    }
    instance_.set({name + ".count", {static_cast<double>(samples.size())}});
    instance_.set(vertices);
    if (id == theorem_.constraint) set_vector("x*.normal", position(*samples[0].slope));
  }

  /// The least map that gives these images, by Gram and Schmidt; and the projection on their span.
  std::pair<Matrix<double>, Matrix<double>> map_with(const Program::Images& images) const {
    Matrix<double> map = Matrix<double>::Zero(n_, n_);
    Matrix<double> span = map;
    for (const auto& [argument, image] : images) {
      const Vector<double> u = position(argument);
      const Vector<double> rest = u - span.lazyProduct(u);
      if (rest.squaredNorm() < 1e-8) continue;
      const Vector<double> lack = position(image) - map.lazyProduct(u);
      map += lack.lazyProduct(rest.transpose()) / rest.squaredNorm();
      span += rest.lazyProduct(rest.transpose()) / rest.squaredNorm();
    }
    return {map, span};
  }

  /// The data gives A on one subspace, and Aᵀ on another. So in blocks it is known but for A₂₂, and
  /// −A₂₁(M² − A₁₁ᵀA₁₁)⁻¹A₁₁ᵀA₁₂ keeps its norm within M, by Parrott's theorem.
  void add_matrix(int id, const std::array<Program::Images, 2>& images) {
    const Symbol& matrix = theorem_.symbols[id];
    const auto product = [](const Matrix<double>& A, const Matrix<double>& B) -> Matrix<double> {
      return A.lazyProduct(B);
    };
    const auto [map, span] = map_with(images[0]);
    const auto [adjoint, cospan] = map_with(images[matrix.traits.is_symmetric ? 0 : 1]);
    const Matrix<double> A12 = adjoint.transpose() - product(adjoint.transpose(), span);
    Matrix<double> A = map + A12;
    if (program_.norms.contains(id) && program_.norms.at(id) > 0) {
      const Matrix<double> A11 = product(cospan, map);
      Matrix<double> room = -product(A11.transpose(), A11);
      room.diagonal().array() += (1 + 1e-6) * std::pow(program_.norms.at(id).get_d(), 2);
      const Matrix<double> A22 =
          product(A11 - map, solve_definite<double>(room, product(A11.transpose(), A12)));
      if (A22.allFinite()) A += A22;
    }
    const Matrix<double> rows = A.transpose();
    instance_.set(
        {matrix.name + ".entries", {rows.data(), rows.data() + rows.size()}, static_cast<int>(n_)});
  }

  void add_table(int id, const std::vector<Sample>& samples) {
    const std::string& name = theorem_.symbols[id].name;
    Field points{name + ".points", {}, static_cast<int>(n_)};
    Field slopes{name + ".slopes", {}, static_cast<int>(n_)};
    Field values{name + ".values"};
    for (const Sample& sample : samples) {
      std::ranges::copy(Vector<double>(origin_ + position(sample.x)),
                        std::back_inserter(points.values));
      std::ranges::copy(position(*sample.slope), std::back_inserter(slopes.values));
      values.values.push_back(worst_.value(sample.value) / unit_);
    }
    set_vector(name + ".centre", origin_ + position(samples[0].x));
    set_vector(name + ".slope", position(*samples[0].slope));
    instance_.set({name + ".count", {static_cast<double>(samples.size())}});
    for (const Field& field : {points, slopes, values}) instance_.set(field);
  }

  /// For a function with no L of its own: a power of 2 that is enough to fit the samples, since
  /// each further one costs a bit of their accuracy. Without a μ it need not be convex.
  double curvature_for(const std::vector<Sample>& samples, std::optional<double> mu) const {
    const auto fits = [&](double L, const Sample& a, const Sample& b) {
      const double least = mu.value_or(-L);
      const Vector<double> move = position(a.x) - position(b.x);
      const Vector<double> change = position(*a.slope) - position(*b.slope) - least * move;
      const double above =
          (worst_.value(a.value) - worst_.value(b.value)) / unit_ - position(*b.slope).dot(move);
      return 2 * (L - least) * (above - least / 2 * move.squaredNorm()) >= change.squaredNorm();
    };
    double L = 1;
    for (const Sample& a : samples) {
      for (const Sample& b : samples) {
        while (L < unknown_curvature && !(L > mu.value_or(0) && fits(L, a, b))) L *= 2;
      }
    }
    return L;
  }

  /// Less its tangent at the first point and (μ/2)‖d‖², it is the maximum of its tangents, or the
  /// envelope of the ends of its gradient steps.
  void add_function(int id, const std::vector<Sample>& samples) {
    const Symbol& f = theorem_.symbols[id];
    double mu = program_.curvatures.at(id).first.get_d();
    double rest = program_.curvatures.at(id).second.get_d() - mu;
    if (f.traits.is_differentiable && !f.traits.L) {
      const double L =
          curvature_for(samples, f.traits.is_convex ? std::optional(mu) : std::nullopt);
      instance_.set({f.name + ".curvature", {L}});
      mu = f.traits.is_convex ? mu : -L;
      rest = L - mu;
    }
    const Vector<double> centre = position(samples[0].x);
    const Vector<double> tilt = position(*samples[0].slope);
    const double level = worst_.value(samples[0].value) / unit_;
    Field vectors{f.name + ".vectors", {}, static_cast<int>(n_)};
    Field levels{f.name + ".levels"};
    for (const Sample& sample : std::span(samples).subspan(1)) {
      const Vector<double> d = position(sample.x) - centre;
      const Vector<double> g = position(*sample.slope) - tilt - mu * d;
      const double value =
          worst_.value(sample.value) / unit_ - level - tilt.dot(d) - mu * d.squaredNorm() / 2;
      const Vector<double> piece = f.traits.is_differentiable ? Vector<double>(d - g / rest) : g;
      vectors.values.insert(vectors.values.end(), piece.begin(), piece.end());
      levels.values.push_back(f.traits.is_differentiable ? value - g.squaredNorm() / (2 * rest)
                                                         : g.dot(d) - value);
    }
    set_vector(f.name + ".centre", origin_ + centre);
    set_vector(f.name + ".slope", tilt);
    instance_.set({f.name + ".value", {level}});
    instance_.set({f.name + ".count", {static_cast<double>(levels.values.size())}});
    instance_.set(vectors);
    instance_.set(levels);
  }

  const Theorem& theorem_;
  const Program& program_;
  const Configuration& worst_;
  Index n_;
  double unit_;
  Vector<double> origin_;
  Instance instance_;
};

}  // namespace

Instance instance_of(const Theorem& theorem, const Target& target, const Program& program,
                     const Configuration& worst) {
  Instance instance = Realiser(with_terms(theorem, most_stored_terms), program, worst).run();
  const int ahead = theorem.horizon < 0 ? theorem.assertions[target.assertion].ahead : 0;
  instance.set({"K", {static_cast<double>(target.k + ahead)}});
  return instance;
}

}  // namespace optcheck::properties::detail::thm
