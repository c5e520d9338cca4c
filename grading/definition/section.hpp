#pragma once

#include <toml++/toml.h>

#include "grading/definition/calling.hpp"

namespace optcheck::grading::detail {

/// A table whose keys must all be asked for, so that a misspelt one is an error and not a default.
class Section {
 public:
  Section(const toml::table& table, std::string file) : table_(table), file_(std::move(file)) {}

  /// A key that the table lacks is then looked for in this one.
  void fall_back_on(const toml::table& preset) { preset_ = &preset; }
  bool has_own(const std::string& key) const { return table_.contains(key); }

  std::string place_of(const std::string& key) const {
    const toml::node* const node = table_.get(key);
    return fmt::format("{}, line {}", file_,
                       std::max(1U, (node != nullptr ? *node : table_).source().begin.line));
  }

  [[noreturn]] void fail(const std::string& key, const std::string& rule) const {
    throw InputError(fmt::format("{}: '{}' {}", place_of(key), key, rule));
  }

  const toml::node* find(const std::string& key) {
    asked_.push_back(key);
    return has_own(key) || preset_ == nullptr ? table_.get(key) : preset_->get(key);
  }

  std::string text(const std::string& key, const std::string& otherwise = "") {
    const toml::node* const node = find(key);
    if (node != nullptr && !node->is_string()) fail(key, "must be a text in quotes");
    return node != nullptr ? node->as_string()->get() : otherwise;
  }

  /// Empty if it is absent.
  std::string option(const std::string& key, const std::vector<std::string>& allowed) {
    std::string value = text(key);
    if (!value.empty()) require_one_of(key, value, allowed);
    return value;
  }

  bool flag(const std::string& key) {
    const toml::node* const node = find(key);
    if (node != nullptr && !node->is_boolean()) fail(key, "must be true or false");
    return node != nullptr && node->as_boolean()->get();
  }

  template <class Number>
  Number number(const std::string& key, Number otherwise, double lowest, double highest) {
    const toml::node* const node = find(key);
    if (node == nullptr) return otherwise;
    const double value = node->is_number() ? node->value_or(lowest - 1) : lowest - 1;
    if (!(value >= lowest && value <= highest) || static_cast<Number>(value) != value) {
      fail(key, fmt::format("must be a {}number from {} to {}",
                            std::is_integral_v<Number> ? "whole " : "", lowest, highest));
    }
    return static_cast<Number>(value);
  }

  std::vector<std::string> texts(const std::string& key, std::vector<std::string> otherwise = {}) {
    const toml::node* const node = find(key);
    if (node == nullptr) return otherwise;
    const toml::array* const list = node->as_array();
    if (list == nullptr || !(list->empty() || list->is_homogeneous<std::string>()))
      fail(key, "must be a list of texts in quotes");
    otherwise.clear();
    for (const toml::node& item : *list) otherwise.push_back(item.as_string()->get());
    return otherwise;
  }

  /// A table of texts, and of such tables. A list of names stands for a table with a = "a".
  std::vector<Binding> bindings(const std::string& key) {
    const toml::node* const node = find(key);
    if (node == nullptr) return {};
    if (node->is_table()) return bindings_in(key, *node->as_table());
    if (!node->is_array()) fail(key, "must be a table, such as { x = \"state.x\" }");
    std::vector<Binding> all;
    for (const std::string& name : texts(key)) {
      require_identifier(key, name);
      all.push_back({name, name});
    }
    return all;
  }

  /// Returns its position among them.
  std::size_t require_one_of(const std::string& key, const std::string& value,
                             const std::vector<std::string>& allowed) const {
    if (!contains(allowed, value)) {
      fail(key, fmt::format("has '{}', which is not one of {}{}", value, fmt::join(allowed, ", "),
                            did_you_mean(value, allowed)));
    }
    return std::find(allowed.begin(), allowed.end(), value) - allowed.begin();
  }

  void require_identifier(const std::string& key, const std::string& name) const {
    if (!is_identifier(name)) {
      fail(key,
           fmt::format("has '{}', but it must be a name of Latin letters, digits and '_'", name));
    }
  }

  void require_no_other_keys() const {
    for (const auto& [key, node] : table_) {
      if (!contains(asked_, key.str()))
        fail(std::string(key.str()), "is not a known key" + did_you_mean(key.str(), asked_));
    }
  }

 private:
  std::vector<Binding> bindings_in(const std::string& key, const toml::table& table) const {
    std::vector<Binding> all;
    for (const auto& [name, node] : table) {
      Binding& binding = all.emplace_back(Binding{std::string(name.str())});
      require_identifier(key, binding.name);
      if (node.is_table()) {
        binding.members = bindings_in(key, *node.as_table());
      } else if (!trimmed(node.value_or(std::string())).empty()) {
        binding.value = trimmed(node.as_string()->get());
      } else {
        fail(key, fmt::format("must give '{}' a Python expression in quotes", binding.name));
      }
    }
    return all;
  }

  const toml::table& table_;
  const toml::table* preset_ = nullptr;
  std::string file_;
  std::vector<std::string> asked_;
};

inline std::string read_visibility(Section& section, const std::string& otherwise) {
  std::string visibility = section.text("visibility", otherwise);
  section.require_one_of("visibility", visibility,
                         {"visible", "hidden", "after_due_date", "after_published"});
  return visibility;
}

}  // namespace optcheck::grading::detail
