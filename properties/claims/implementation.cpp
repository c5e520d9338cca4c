#include "properties/claims/implementation.hpp"

#include <optcheck/optcheck.hpp>

#include "properties/arithmetic/scalars.hpp"
#include "properties/arithmetic/svd.hpp"

namespace optcheck::properties {

namespace {

template <class Class>
constexpr auto construct = [](const auto&... arguments) { return Class(arguments...); };

template <class T>
void add_functions(Implementation<T>& code) {
  code.quadratic = construct<Quadratic<T>>;
  code.least_squares = construct<LeastSquares<T>>;
  code.logistic = construct<Logistic<T>>;
  code.softmax = construct<Softmax<T>>;
  code.huber = construct<Huber<T>>;
  code.log_sum_exp = construct<LogSumExp<T>>;
  code.masked_squares = construct<MaskedSquares<T>>;

  code.norm = construct<Norm<T>>;
  code.max_affine = construct<MaxAffine<T>>;
  code.scaled = construct<Scaled<T>>;
  code.sum = construct<Sum<T>>;
  code.maximum = construct<Maximum<T>>;
  code.affine_composition = construct<AffineComposition<T>>;
}

template <class T>
void add_operators(Implementation<T>& code) {
  code.zero = construct<Zero<T>>;
  code.l1_norm = construct<L1Norm<T>>;
  code.l2_norm = construct<L2Norm<T>>;
  code.squared_l2_norm = construct<SquaredL2Norm<T>>;
  code.elastic_net = construct<ElasticNet<T>>;
  code.group_l2_norm = construct<GroupL2Norm<T>>;
  code.max_entry = construct<MaxEntry<T>>;
  code.nuclear_norm = construct<NuclearNorm<T>>;
  code.indicator = construct<Indicator<T>>;
  code.block_sum = construct<BlockSum<T>>;

  code.box = construct<Box<T>>;
  code.l2_ball = construct<L2Ball<T>>;
  code.l1_ball = construct<L1Ball<T>>;
  code.simplex = construct<Simplex<T>>;

  code.euclidean_map = [](const auto& set) {
    return set ? EuclideanMap<T>(*set) : EuclideanMap<T>();
  };
  code.entropy_map = construct<EntropyMap<T>>;
}

template <class T>
void add_methods(Implementation<T>& code) {
  code.constant_step = steps::constant<T>;
  code.optimal_constant_step = steps::optimal_constant<T>;
  code.constant_length_step = steps::constant_length<T>;
  code.square_summable_step = steps::square_summable<T>;
  code.diminishing_step = steps::diminishing<T>;
  code.strongly_convex_step = steps::strongly_convex<T>;

  code.proximal_gradient = proximal_gradient<Vector<T>>;
  code.fista = fista<Vector<T>>;
  code.fista_simple = fista_simple<Vector<T>>;
  code.fista_strong = fista_strong<Vector<T>>;
  code.subgradient_method = [](const auto& f, const auto& x0, const auto& step, const auto& set) {
    return set ? subgradient_method(f, x0, step, *set) : subgradient_method(f, x0, step);
  };
  code.frank_wolfe = [](const auto&... arguments) { return frank_wolfe(arguments...); };
  code.mirror_descent = mirror_descent<Vector<T>>;
  code.mirror_subgradient = mirror_subgradient<Vector<T>>;
}

}  // namespace

template <class T>
const Implementation<T>& library() {
  static const Implementation<T> whole = [] {
    Implementation<T> code;
    add_functions(code);
    add_operators(code);
    add_methods(code);
    return code;
  }();
  return whole;
}

OPTCHECK_FOR_DOUBLE template const Implementation<double>& library();
#ifndef OPTCHECK_DOUBLE_ONLY
template const Implementation<Real>& library();
#endif

}  // namespace optcheck::properties
