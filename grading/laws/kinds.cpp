#include "grading/laws/kinds.hpp"

#include <map>

namespace optcheck::grading::detail {

const std::vector<TaskKind>& task_kinds() {
  static const std::vector<TaskKind> all = [] {
    std::vector<TaskKind> kinds;
    for (const auto& group : {operator_kinds(), method_kinds(), lasso_kinds()}) {
      kinds.insert(kinds.end(), group.begin(), group.end());
    }
    return kinds;
  }();
  return all;
}

std::string_view cpp_type_of(std::string_view parameter) {
  const auto is_one_of = [&](std::string_view names) {
    return contains(split(names, ' '), parameter);
  };
  if (is_one_of("x y x0 g b lo hi")) return "Vector";
  if (is_one_of("X A")) return "Matrix";
  if (is_one_of("grad subgrad lmo")) return "Map";
  if (is_one_of("f r phi duality_gap")) return "Function";
  if (parameter == "prox") return "Prox";
  if (parameter == "step") return "Steps";
  if (parameter == "groups") return "Groups";
  return parameter == "k" ? "int" : "double";
}

std::string cpp_declaration(const TaskKind& kind, std::string_view name) {
  static const std::map<std::string_view, std::string_view> in_full{
      {"Vector", "Eigen::VectorXd"},
      {"Matrix", "Eigen::MatrixXd"},
      {"Map", "std::function<Eigen::VectorXd(const Eigen::VectorXd&)>"},
      {"Function", "std::function<double(const Eigen::VectorXd&)>"},
      {"Prox", "std::function<Eigen::VectorXd(const Eigen::VectorXd&, double)>"},
      {"Steps", "std::function<double(int)>"},
      {"Groups", "std::vector<std::vector<int>>"}};
  static const std::map<Returns, std::string_view> results{
      {Returns::real, "double"},
      {Returns::vector, "Eigen::VectorXd"},
      {Returns::matrix, "Eigen::MatrixXd"},
      {Returns::point_and_success, "std::pair<Eigen::VectorXd, bool>"}};
  std::vector<std::string> parameters;
  for (const std::string& parameter : kind.parameters) {
    const std::string_view type = cpp_type_of(parameter);
    parameters.push_back(in_full.contains(type)
                             ? fmt::format("const {}& {}", in_full.at(type), parameter)
                             : fmt::format("{} {}", type, parameter));
  }
  return fmt::format("{} {}({})", results.at(kind.returns), name, fmt::join(parameters, ", "));
}

}  // namespace optcheck::grading::detail
