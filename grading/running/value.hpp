#pragma once

#include <functional>
#include <optcheck/prox/group_l2_norm.hpp>
#include <span>

#include "grading/basics.hpp"

namespace optcheck::grading::detail {

/// What passes between the grader and a student's function.
struct Value {
  /// Each is its tag in a message: `r 1.5`, `i 3`, `v 2 0 1`, `m 1 2 0 1` (row by row),
  /// `g 1 2 0 1`, `f POSITION`, and `t HEX` for a text or for a description of anything else.
  enum class Type : char {
    real = 'r',
    whole = 'i',
    vector = 'v',
    wholes = 'w',
    matrix = 'm',
    groups = 'g',
    oracle = 'f',
    text = 't'
  };

  /// Throws std::invalid_argument for arguments that it cannot take.
  using Answer = std::function<Value(std::span<const Value> arguments)>;

  Value(double real) : type(Type::real), numbers(Matrix<double>::Constant(1, 1, real)) {}
  Value(int whole) : type(Type::whole), numbers(Matrix<double>::Constant(1, 1, whole)) {}
  Value(const Vector<double>& vector) : type(Type::vector), numbers(vector) {}
  Value(Matrix<double> matrix) : type(Type::matrix), numbers(std::move(matrix)) {}
  Value(Groups groups) : type(Type::groups), groups(std::move(groups)) {}
  Value(std::string text) : type(Type::text), text(std::move(text)) {}

  /// `source` gives code that computes the same.
  Value(std::function<std::string(Language)> source, Answer answer)
      : type(Type::oracle), source(std::move(source)), answer(std::move(answer)) {}

  /// Labels, which Python gets as an array of integers: `w 2 0 1`.
  static Value wholes(const Vector<double>& vector) {
    Value value(vector);
    value.type = Type::wholes;
    return value;
  }

  /// One number has every shape of one entry.
  bool has_shape_of(const Value& other) const;
  std::string shape() const;

  Vector<double> entries() const { return numbers.reshaped(); }

  /// Exactly, as source code.
  std::string literal(Language language) const;

  /// To ten digits, for a reader.
  std::string shown() const;

  Type type;
  Matrix<double> numbers{};
  Groups groups{};
  std::string text{};
  std::function<std::string(Language)> source{};
  Answer answer{};
};

/// One line to or from a student's process: a verb and values.
struct Message {
  std::string verb;
  std::vector<Value> values{};
};

std::string encode(std::string_view verb, std::span<const Value> values);

/// Nothing if the line is not a message.
std::optional<Message> decode(std::string_view line);

}  // namespace optcheck::grading::detail
