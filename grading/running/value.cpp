#include "grading/running/value.hpp"

namespace optcheck::grading::detail {

namespace {

using Type = Value::Type;

/// "[a, b]", or "[[a, b], [c, d]]" for a matrix.
std::string bracketed(const Value& value, const std::function<std::string(double)>& write) {
  const auto list = [&](const auto& entries) {
    std::vector<std::string> written;
    for (const double entry : entries) written.push_back(write(entry));
    return fmt::format("[{}]", fmt::join(written, ", "));
  };
  if (value.type == Type::vector) return list(value.entries());
  if (value.type != Type::matrix) return write(value.numbers(0, 0));
  std::vector<std::string> rows;
  for (Index i = 0; i < value.numbers.rows(); ++i) rows.push_back(list(value.numbers.row(i)));
  return fmt::format("[{}]", fmt::join(rows, ", "));
}

/// The words of a line. Throws std::bad_optional_access for one that is missing or malformed.
class Words {
 public:
  explicit Words(std::string_view line) : words_(split(line, ' ')) {}

  bool is_done() const { return next_ == words_.size(); }
  std::string_view word() {
    return (is_done() ? std::nullopt : std::optional(words_[next_++])).value();
  }

  Value value() {
    const std::string_view tag = word();
    if (tag == "r") return real();
    if (tag == "i") return number_in<int>(word()).value();
    if (tag == "t") return text();
    if (tag != "v" && tag != "m") throw std::bad_optional_access();
    const std::size_t rows = number_in<std::uint16_t>(word()).value();
    const std::size_t columns = tag == "m" ? number_in<std::uint16_t>(word()).value() : 1;
    if (rows * columns > words_.size()) throw std::bad_optional_access();
    Matrix<double> numbers(rows, columns);
    for (std::size_t i = 0; i < rows * columns; ++i) numbers(i / columns, i % columns) = real();
    return tag == "m" ? Value(numbers) : Value(Vector<double>(numbers));
  }

 private:
  /// strtod, since some versions of from_chars refuse a subnormal number.
  double real() { return std::strtod(std::string(word()).c_str(), nullptr); }

  std::string text() {
    const std::string_view digits = word();
    std::string bytes;
    for (std::size_t i = 0; i < digits.size(); i += 2) {
      bytes +=
          static_cast<char>(std::strtol(std::string(digits.substr(i, 2)).c_str(), nullptr, 16));
    }
    std::replace_if(
        bytes.begin(), bytes.end(), [](unsigned char c) { return c < ' ' && c != '\n'; }, '?');
    return bytes;
  }

  std::vector<std::string_view> words_;
  std::size_t next_ = 0;
};

}  // namespace

bool Value::has_shape_of(const Value& other) const {
  if (numbers.size() == 1 && other.numbers.size() == 1) return true;
  return type == other.type && numbers.rows() == other.numbers.rows() &&
         numbers.cols() == other.numbers.cols();
}

std::string Value::shape() const {
  if (type == Type::vector) return fmt::format("a vector of length {}", numbers.rows());
  if (type == Type::matrix) return fmt::format("a {} x {} matrix", numbers.rows(), numbers.cols());
  return type == Type::text ? shortened(text, 200) : "a number";
}

std::string Value::literal(Language language) const {
  if (type == Type::oracle) return source(language);
  if (type == Type::wholes) {
    const std::string list = fmt::format("{}", fmt::join(numbers.reshaped(), ", "));
    return language == Language::python ? "np.array([" + list + "])" : '{' + list + '}';
  }
  if (type == Type::whole) return shown();
  if (language == Language::python && numbers.rows() > 2 && numbers.isDiagonal(0))
    return "np.diag(" + Value(Vector<double>(numbers.diagonal())).literal(language) + ')';
  std::string list;
  if (type == Type::groups) {
    for (const auto& group : groups)
      list += fmt::format("{}[{}]", list.empty() ? "" : ", ", fmt::join(group, ", "));
    list = '[' + list + ']';
  } else {
    list = bracketed(*this, [](double entry) {
      const std::string digits = fmt::format("{}", entry + 0.0);
      return digits.find_first_of(".en") == std::string::npos ? digits + ".0" : digits;
    });
  }
  if (type == Type::real) return list;
  if (language == Language::python) return type == Type::groups ? list : "np.array(" + list + ')';
  list = replaced(replaced(list, "[", "{"), "]", "}");
  if (type == Type::vector) return "Eigen::VectorXd{" + list + '}';
  return (type == Type::matrix ? "Eigen::MatrixXd" : "") + list;
}

std::string Value::shown() const {
  if (numbers.size() == 0 || numbers.size() > 100) return shape();
  return bracketed(*this, [](double entry) {
    return std::isnan(entry) ? "nan" : fmt::format("{:.10g}", entry + 0.0);
  });
}

std::string encode(std::string_view verb, std::span<const Value> values) {
  std::string line(verb);
  const auto put = [&](auto word) { fmt::format_to(std::back_inserter(line), " {}", word); };
  for (std::size_t position = 0; position < values.size(); ++position) {
    const Value& value = values[position];
    put(static_cast<char>(value.type));
    if (value.type == Type::oracle) put(position);
    if (contains(std::array{Type::vector, Type::wholes, Type::matrix}, value.type))
      put(value.numbers.rows());
    if (value.type == Type::matrix) put(value.numbers.cols());
    for (Index i = 0; i < value.numbers.rows(); ++i) {
      for (Index j = 0; j < value.numbers.cols(); ++j) put(value.numbers(i, j) + 0.0);
    }
    if (value.type == Type::groups) put(value.groups.size());
    for (const auto& group : value.groups)
      put(fmt::format("{} {}", group.size(), fmt::join(group, " ")));
    if (value.type == Type::text) {
      line += ' ';
      for (const unsigned char byte : value.text) line += fmt::format("{:02x}", byte);
    }
  }
  return line + '\n';
}

std::optional<Message> decode(std::string_view line) try {
  Words words(line);
  Message message{std::string(words.word())};
  while (!words.is_done()) message.values.push_back(words.value());
  return message;
} catch (const std::bad_optional_access&) {
  return std::nullopt;
}

}  // namespace optcheck::grading::detail
