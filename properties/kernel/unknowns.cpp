#include "properties/kernel/unknowns.hpp"

#include <fmt/format.h>

namespace optcheck::properties::detail::kernel {

namespace {

constexpr std::size_t most_vectors = 40;
constexpr int implied = 2;
constexpr int merely_existing = 3;

}  // namespace

/// The slopes of the objective's terms at x*, and the normal of its set there, sum to 0.
Unknowns::Unknowns(const thm::Theorem& theorem, Field& field) : theorem_(theorem), field_(field) {
  if (theorem.objective.empty()) return;
  minimiser_ = vector("xstar");
  std::vector<int> parts = theorem.objective;
  std::stable_partition(parts.begin(), parts.end(),
                        [&](int id) { return theorem.symbols[id].traits.is_differentiable; });
  if (theorem.constraint >= 0) parts.push_back(theorem.constraint);
  Named rest{{}, ""};
  for (const int id : parts) {
    const int kind = theorem.symbols[id].traits.is_differentiable ? 0 : implied;
    const std::string name = slope_name(id, "xstar", kind);
    const Named slope = id != parts.back()
                            ? Named{vector(name), name}
                            : Named{rest.vector, rest.name.empty() ? "0" : rest.name};
    rest = {rest.vector - slope.vector, rest.name + " - " + slope.name};
    add(id, {{minimiser_, "xstar"}, slope, {}, kind});
  }
}

Vec Unknowns::vector(std::string name) {
  if (vector_names_.size() == most_vectors)
    throw OutOfReach{fmt::format("it has more than the limit of {} vectors", most_vectors)};
  // Two that are written alike must still be told apart in a certificate.
  while (std::count(vector_names_.begin(), vector_names_.end(), name) > 0)
    name = fmt::format("other({})", name);
  vector_names_.push_back(std::move(name));
  return Vec().add(static_cast<int>(vector_names_.size()) - 1, 1);
}

Form Unknowns::scalar() { return Form().add({-1, scalars_++}, 1); }

void Unknowns::rename(const Vec& vector, const std::string& name) {
  if (vector.terms.size() != 1 || !(vector.terms.begin()->second == 1)) return;
  std::string& own = vector_names_[vector.terms.begin()->first];
  if (name.size() >= own.size() || own.find('(') == std::string::npos ||
      std::count(vector_names_.begin(), vector_names_.end(), name) > 0)
    return;
  const auto shorten = [&, longer = own](Named& named) {
    for (std::size_t at = 0; (at = named.name.find(longer, at)) != std::string::npos;
         at += name.size())
      named.name.replace(at, longer.size(), name);
  };
  for (auto& [id, answers] : answers_) {
    for (Answer& answer : answers) {
      shorten(answer.x);
      shorten(answer.slope);
    }
  }
  for (auto& [id, members] : members_) std::for_each(members.begin(), members.end(), shorten);
  own = name;
}

std::string Unknowns::slope_name(int function, const std::string& x, int kind) const {
  const thm::Symbol& f = theorem_.symbols[function];
  const bool has_gradient = f.traits.is_differentiable || f.kind == thm::Symbol::Kind::mirror;
  const std::string name = fmt::format("{}({}, {})", has_gradient ? "grad" : "subgrad", f.name, x);
  return kind == 1 ? "other(" + name + ')' : name;
}

/// A function has one value at a point, however many subgradients it has there.
const Unknowns::Answer& Unknowns::add(int id, Answer answer) {
  std::vector<Answer>& answers = answers_[id];
  const auto same = std::find_if(answers.begin(), answers.end(), [&](const Answer& known) {
    return known.x.vector == answer.x.vector;
  });
  const thm::Symbol::Kind kind = theorem_.symbols[id].kind;
  if (kind != thm::Symbol::Kind::set) answer.value = same == answers.end() ? scalar() : same->value;
  if (kind != thm::Symbol::Kind::mirror && answer.kind != merely_existing) put_in(id, answer.x);
  return answers.emplace_back(std::move(answer));
}

Form Unknowns::value(int function, const Named& x) {
  for (const Answer& known : answers_[function]) {
    if (known.x.vector == x.vector) return known.value;
  }
  const thm::Symbol& f = theorem_.symbols[function];
  const int kind = f.traits.is_differentiable ? 0 : merely_existing;
  const std::string name = slope_name(function, x.name, kind);
  return add(function,
             {x, {f.traits.is_convex || kind == 0 ? vector(name) : Vec(), name}, {}, kind})
      .value;
}

bool Unknowns::has_subgradient(int function, const Vec& x) const {
  return answers_.contains(function) &&
         std::any_of(answers_.at(function).begin(), answers_.at(function).end(),
                     [&](const Answer& known) {
                       return known.x.vector == x && known.kind != merely_existing;
                     });
}

Vec Unknowns::slope(int function, const Named& x, bool is_another) {
  const int kind = is_another ? 1 : 0;
  for (Answer& known : answers_[function]) {
    if (!(known.x.vector == x.vector)) continue;
    // One that was only known to exist may as well be this one.
    if (known.kind == merely_existing && !known.slope.vector.terms.empty() && kind == 0)
      known.kind = kind;
    if (known.kind == kind) return known.slope.vector;
  }
  const std::string name = slope_name(function, x.name, kind);
  return add(function, {x, {vector(name), name}, {}, kind}).slope.vector;
}

const Vec* Unknowns::known_step(int id, const Exact& alpha, const Vec& from,
                                const Vec& along) const {
  for (const Step& step : steps_) {
    if (step.id == id && step.alpha == alpha && step.from == from && step.along == along)
      return &step.answer;
  }
  return nullptr;
}

/// p is the prox at v exactly if (v − p)/α is a subgradient at p.
Vec Unknowns::prox(int id, const Exact& alpha, const Named& v, const std::string& name) {
  if (const Vec* const known = known_step(id, alpha, v.vector, {})) return *known;
  Vec p = vector(name);
  const std::string move = fmt::format("({}) - {}", v.name, name);
  const Named slope{(1 / alpha) * (v.vector - p),
                    alpha == 1 ? move : fmt::format("({})/({})", move, text_of(field_, alpha))};
  add(id, {{p, name}, slope, {}, theorem_.symbols[id].traits.is_differentiable ? 0 : implied});
  steps_.push_back({id, alpha, v.vector, {}, p});
  return p;
}

/// −g is a normal at the answer.
Vec Unknowns::lmo(int set, const Named& g, const std::string& name) {
  if (const Vec* const known = known_step(set, 0, {}, g.vector)) return *known;
  Vec s = vector(name);
  add(set, {{s, name}, {Vec() - g.vector, "-(" + g.name + ')'}});
  steps_.push_back({set, 0, {}, g.vector, s});
  return s;
}

/// ∇ψ(x) − ∇ψ(p) − γg is a normal at the answer p.
Vec Unknowns::mirror_step(int map, const Exact& gamma, const Named& x, const Named& g,
                          const std::string& name) {
  if (const Vec* const known = known_step(map, gamma, x.vector, g.vector)) return *known;
  const Vec before = slope(map, x);
  Vec p = vector(name);
  const Vec normal = before - slope(map, {p, name}) - gamma * g.vector;
  add(theorem_.symbols[map].within,
      {{p, name},
       {normal, fmt::format("{} - {} - ({})*({})", slope_name(map, x.name, 0),
                            slope_name(map, name, 0), text_of(field_, gamma), g.name)}});
  steps_.push_back({map, gamma, x.vector, g.vector, p});
  return p;
}

void Unknowns::put_in(int region, const Named& x) {
  if (theorem_.symbols[region].kind == thm::Symbol::Kind::mirror)
    region = theorem_.symbols[region].within;
  if (!is_in(region, x.vector)) members_[region].push_back(x);
}

bool Unknowns::is_in(int region, const Vec& x) const {
  return members_.contains(region) &&
         std::any_of(members_.at(region).begin(), members_.at(region).end(),
                     [&](const Named& member) { return member.vector == x; });
}

/// It is ⟨x, e⟩ + h, for a vector e and a scalar h of which nothing else is said.
Form Unknowns::membership(const Vec& x) {
  if (!probe_) probe_ = {vector("probe"), scalar()};
  return dot(x, probe_->first) + probe_->second;
}

void Unknowns::state_members(int region) {
  const thm::Symbol& symbol = theorem_.symbols[region];
  for (const Named& member : members_[region]) {
    state("a member",
          fmt::format("{} in {}{}", member.name,
                      symbol.kind == thm::Symbol::Kind::set ? "" : "dom ", symbol.name),
          membership(member.vector));
  }
}

void Unknowns::note_norm(const Exact& variable, const Named& v, bool is_of_map) {
  const std::string map =
      is_of_map ? ", " + theorem_.symbols[theorem_.all(thm::Symbol::Kind::mirror).at(0)].name : "";
  norms_.push_back({variable, v, is_of_map, tidied("norm(" + v.name + map + ')')});
}

Exact Unknowns::norm_of_map(const Named& v) {
  if (v.vector.terms.empty()) return 0;
  for (const Norm& norm : norms_) {
    if (norm.is_of_map && (norm.of.vector == v.vector || norm.of.vector == Vec() - v.vector))
      return norm.value;
  }
  note_norm(0, v, true);
  return norms_.back().value = field_.add({norms_.back().name, {{0}}});
}

void Unknowns::state(std::string reason, std::string statement, Form form) {
  facts_.push_back(
      {std::move(reason), std::move(statement), [form = std::move(form)] { return form; }});
}

}  // namespace optcheck::properties::detail::kernel
