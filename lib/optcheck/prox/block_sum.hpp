#pragma once

#include <optcheck/core/handle.hpp>
#include <optcheck/prox/proximable.hpp>
#include <vector>

// Use:
//
//   const BlockSum<double> r({{L1Norm(0.1), 1}, {Zero<double>(), 2}});
//   const Eigen::VectorXd p = r.prox(x, 0.5);
//
// Each block is its function and its length, and the lengths add up to the dimension.
//
// Beck, First-Order Methods in Optimization, 2017, chapter 6.

namespace optcheck {

/// r(x) = Σ rᵢ(block i of x), over consecutive blocks. Its prox acts block by block.
template <class T>
class BlockSum final : public Proximable<T> {
 public:
  struct Block {
    Handle<Proximable<T>> r;
    Index size;
  };

  explicit BlockSum(std::vector<Block> blocks)
      : Proximable<T>("BlockSum", total_size(blocks)), blocks_(std::move(blocks)) {
    this->require("blocks").size(std::ssize(blocks_), any_dimension);
    for (const Block& block : blocks_) {
      this->require("a block").size(block.size, block.r->dimension());
    }
  }

 private:
  static Index total_size(const std::vector<Block>& blocks) {
    Index size = 0;
    for (const Block& block : blocks) size += block.size;
    return size;
  }

  T value_at(const Vector<T>& x) const override {
    T sum = 0;
    Index start = 0;
    for (const auto& [r, size] : blocks_) {
      sum += r->value(x.segment(start, size));
      start += size;
    }
    return sum;
  }

  Vector<T> prox_at(const Vector<T>& v, const T& alpha) const override {
    Vector<T> u(v.size());
    Index start = 0;
    for (const auto& [r, size] : blocks_) {
      u.segment(start, size) = r->prox(v.segment(start, size), alpha);
      start += size;
    }
    return u;
  }

  std::vector<Block> blocks_;
};

}  // namespace optcheck
