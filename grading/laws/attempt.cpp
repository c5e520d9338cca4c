#include "grading/laws/attempt.hpp"

namespace optcheck::grading::detail {

namespace {

using Arguments = std::span<const Value>;

Vector<double> point_in(Arguments arguments, std::size_t expected, Index n) {
  if (arguments.size() != expected) {
    throw std::invalid_argument(
        fmt::format("was given {} arguments, and takes {}", arguments.size(), expected));
  }
  const Value shape = Vector<double>(Vector<double>::Zero(n));
  if (!arguments[0].has_shape_of(shape)) {
    throw std::invalid_argument(
        fmt::format("was given {}, and takes {}", arguments[0].shape(), shape.shape()));
  }
  if (!arguments[0].numbers.allFinite()) {
    throw std::invalid_argument(
        fmt::format("was given {}, which is not finite", arguments[0].shown()));
  }
  return arguments[0].entries();
}

}  // namespace

Value Attempt::call(std::vector<Value> arguments, const Value& right) {
  calls_.push_back(arguments);
  right_ = right.numbers;
  returned_.clear();
  counts_.clear();
  if (required_.empty()) required_ = right.shown();
  if (!function_) return right;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string& name = kind_->parameters[i];
    if (!arguments[i].answer) continue;
    arguments[i].answer = [this, &name, answer = arguments[i].answer](Arguments given) {
      ++counts_[name];
      try {
        return answer(given);
      } catch (const std::invalid_argument& error) {
        throw std::invalid_argument(name + ' ' + error.what());
      }
    };
  }
  returned_ = function_(arguments);

  const bool wants_pair = kind_->returns == Returns::point_and_success;
  if (returned_.size() != (wants_pair ? 2 : 1) ||
      (wants_pair && returned_[1].numbers.size() != 1)) {
    throw Fault(Status::failed,
                wants_pair ? "It must return a point and a bool." : "It must return one value.");
  }
  if (!returned_[0].has_shape_of(right)) {
    throw Fault(Status::failed, fmt::format("It returned {}, and the shape must be that of {}.",
                                            returned_[0].shape(), right.shape()));
  }
  if (!returned_[0].numbers.allFinite()) {
    throw Fault(Status::failed,
                "It returned NaN or infinity. Look for a division by zero, as in 0/0 at a zero "
                "vector, for 0·log 0, and for an overflow in exp.");
  }
  return returned_[0];
}

std::string Attempt::lambda(std::string_view parameters, std::string_view cpp_signature,
                            const Formula& formula) const {
  return language_ == Language::python
             ? fmt::format("lambda {}: {}", parameters, formula.python)
             : fmt::format("[]{} {{ return {}; }}", cpp_signature, formula.cpp);
}

Value Attempt::map(Index n, const Formula& formula,
                   const std::function<Vector<double>(const Vector<double>&)>& answer) const {
  return {lambda("x", "(const Eigen::VectorXd& x) -> Eigen::VectorXd", formula),
          [=](Arguments given) { return answer(point_in(given, 1, n)); }};
}

Value Attempt::function(Index n, const Formula& formula,
                        const std::function<double(const Vector<double>&)>& answer) const {
  return {lambda("x", "(const Eigen::VectorXd& x) -> double", formula),
          [=](Arguments given) { return answer(point_in(given, 1, n)); }};
}

Value Attempt::prox(
    Index n, const Formula& formula,
    const std::function<Vector<double>(const Vector<double>&, double)>& answer) const {
  return {
      lambda("v, alpha", "(const Eigen::VectorXd& v, double alpha) -> Eigen::VectorXd", formula),
      [=](Arguments given) {
        const Vector<double> v = point_in(given, 2, n);
        const double alpha = given[1].numbers.size() == 1 ? given[1].numbers(0, 0) : -1;
        if (!(alpha >= 0 && std::isfinite(alpha))) {
          throw std::invalid_argument(
              fmt::format("was given the step {}, and takes a positive number", given[1].shown()));
        }
        return alpha == 0 ? v : answer(v, alpha);
      }};
}

Value Attempt::steps(const Formula& formula, const std::function<double(int)>& answer) const {
  return {lambda("i", "(int i) -> double", formula), [=](Arguments given) {
            const double i = point_in(given, 1, 1)[0];
            if (i < 0 || i > 1e9 || i != std::trunc(i)) {
              throw std::invalid_argument(
                  fmt::format("was given {}, and takes a whole number from 0", i));
            }
            return answer(static_cast<int>(i));
          }};
}

void Attempt::hint(std::string text) {
  if (hint_.empty()) hint_ = std::move(text);
}

void Attempt::hint_if_returned(const Value& lookalike, std::string text) {
  if (returned_.empty() || !returned_[0].has_shape_of(lookalike)) return;
  const double distance = (returned_[0].entries() - lookalike.entries()).norm();
  if (distance > 1e-9 * (1 + lookalike.numbers.norm()) || !hint_.empty()) return;
  hint(std::move(text));
  is_hint_specific_ = true;
}

void Attempt::hint_if_close(double accuracy) {
  if (!has_one_answer_ || returned_.empty() || returned_[0].numbers.size() != right_.size()) return;
  const double error = (returned_[0].entries() - right_.reshaped()).lpNorm<Eigen::Infinity>();
  const double size = 1 + right_.lpNorm<Eigen::Infinity>();
  if (!(error > accuracy * size && error < 1e-3 * size)) return;
  const std::string close = fmt::format(
      "That is close: it is off by {:.2g}, and it has to be within about {:.2g} (an accuracy of "
      "{:g}). "
      "Tighten any tolerance, and do not stop early.",
      error, accuracy * size, accuracy);
  hint_ =
      hint_.empty() || (!is_hint_specific_ && error < 1e-4 * size) ? close : hint_ + '\n' + close;
}

/// In C++ the oracles of an earlier call get a block of their own.
std::string Attempt::paste(const Callee& callee, std::span<const Value> arguments,
                           bool prints) const {
  const bool is_python = language_ == Language::python;
  std::string text;
  std::vector<std::string> words;
  if (callee.through_adapter) words.push_back(callee.name);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    words.push_back(arguments[i].answer ? kind_->parameters[i] : literal(arguments[i]));
    if (!arguments[i].answer) continue;
    text += fmt::format("    {}{} = {}{}\n", is_python ? "" : "auto ", words.back(),
                        literal(arguments[i]), is_python ? "" : ";");
  }
  const std::string call =
      fmt::format("{}({})", callee.through_adapter ? "adapter." + kind_->name : callee.name,
                  fmt::join(words, ", "));
  if (is_python) return text + fmt::format("    {}\n", prints ? "print(" + call + ')' : call);
  if (!prints) return fmt::format("    {{\n{}    {};\n    }}\n", text, call);
  return text + fmt::format("    std::cout << {}{};\n", call,
                            kind_->returns == Returns::point_and_success ? ".first" : "");
}

std::string Attempt::transcript(const Callee& callee, std::span<const Attempt> earlier) const {
  std::string text = "To see it, paste:\n";
  if (language_ == Language::python)
    text +=
        callee.through_adapter ? "    import adapter, numpy as np\n" : "    import numpy as np\n";
  for (const Attempt& attempt : earlier) {
    for (const auto& arguments : attempt.calls_) text += paste(callee, arguments, false);
  }
  for (const auto& arguments : calls_)
    text += paste(callee, arguments, &arguments == &calls_.back());
  if (!returned_.empty()) {
    const bool has_flag = returned_.size() == 2 && returned_[1].numbers.size() == 1;
    text += fmt::format("Returned: {}{}\n", returned_[0].shown(),
                        !has_flag          ? ""
                        : claims_success() ? ", with success"
                                           : ", without success");
  }
  return text + "Required: " + required_ + (hint_.empty() ? "" : "\nHint: " + hint_);
}

}  // namespace optcheck::grading::detail
