// The laws of the noises, at the vectors that a window has met.

#include "properties/statement/noise.hpp"

#include <fmt/format.h>

#include "properties/windows/window.hpp"

namespace optcheck::properties::detail::windows {

namespace {

/// Nothing unless it is a·k + b.
std::optional<Index> index_in(const Term& term, const Term& k) {
  using kernel::Op;
  if (term == k) return Index{1, 0};
  if (const auto whole = kernel::small_whole(term)) return Index{0, *whole};
  if (!term.is(Op::add) && !term.is(Op::subtract)) return std::nullopt;
  const std::optional<Index> a = index_in(term[0], k);
  const std::optional<Index> b = index_in(term[1], k);
  const int sign = term.is(Op::add) ? 1 : -1;
  return a && b ? std::optional(Index{a->ks + sign * b->ks, a->offset + sign * b->offset})
                : std::nullopt;
}

}  // namespace

bool Window::comes_before(const Vec& vector, int noise, const Index& index) const {
  const auto dependences = statement::dependences_of(words, unknowns.term_of(vector));
  return dependences && std::ranges::all_of(*dependences, [&](const statement::Dependence& on) {
           const std::optional<Index> last = index_in(on.last, term_of({1, 0}));
           return last && is_at_least({index.ks - last->ks, index.offset - last->offset},
                                      on.noise == noise ? 1 : 0);
         });
}

void Window::state_noise() {
  const auto state = [&](int noise, const Index& index, const std::vector<Vec>& points,
                         const std::string& left, const std::string& right,
                         const Form& difference) {
    std::vector<Term> terms;
    for (const Vec& point : points) {
      if (!comes_before(point, noise, index)) return;
      terms.push_back(unknowns.term_of(point));
    }
    unknowns.state_equation(
        "the mean of the noise", left, right, difference,
        {Source::Kind::noise,
         {},
         {statement::law_of_noise(words, noise, term_of(index), terms).value()}});
  };
  const auto with_each_vector = [&](const auto& work) {
    for (int i = 0; i < std::ssize(unknowns.vector_names()); ++i)
      work(Vec().add(i, 1), unknowns.vector_names()[i]);
  };

  std::vector<std::pair<int, Site>> picked;
  for (const int id : unknowns.subjects(thm::Symbol::Kind::function)) {
    for (const Site& site : symbol(id).is_noise ? unknowns.sites_of(id) : std::vector<Site>()) {
      if (!comes_before(site.x.vector, unknowns.subject(id).id, unknowns.index_of(id))) continue;
      unknowns.slope(symbol(id).within, site.x);
      picked.emplace_back(id, site);
    }
  }
  for (const auto& [id, own] : picked) {
    const Site& site = own;
    const int noise = unknowns.subject(id).id;
    const Index index = unknowns.index_of(id);
    const int f = symbol(id).within;
    const Vec slope = unknowns.slope(f, site.x);
    state(noise, index, {site.x.vector}, fmt::format("{}({})", symbol(id).name, site.x.name),
          fmt::format("{}({})", symbol(f).name, site.x.name),
          site.value - unknowns.value(f, site.x));
    with_each_vector([&](const Vec& y, const std::string& name) {
      state(noise, index, {site.x.vector, y}, fmt::format("dot({}, {})", site.slope.name, name),
            fmt::format("dot(grad({}, {}), {})", symbol(f).name, site.x.name, name),
            dot(site.slope.vector - slope, y));
    });
  }
  for (const int id : unknowns.subjects(thm::Symbol::Kind::matrix)) {
    if (!symbol(id).is_noise) continue;
    const Exact blocks = term<Scalar>(symbol(id).count, {}).form.coefficient(one);
    for (const auto& image : unknowns.images_of(id)) {
      const Vec x = Vec().add(image.first, 1);
      const std::string& own = unknowns.vector_names()[image.first];
      with_each_vector([&](const Vec& y, const std::string& name) {
        state(unknowns.subject(id).id, unknowns.index_of(id), {x, y},
              fmt::format("{}*dot({}*({}), {})", symbol(symbol(id).count).name, symbol(id).name,
                          own, name),
              fmt::format("dot({}, {})", own, name), dot(blocks * image.second - x, y));
      });
    }
  }
  for (const auto& entry : points_) {
    const int id = entry.first.first;
    const Index index = entry.first.second;
    if (!symbol(id).is_noise) continue;
    with_each_vector([&](const Vec& y, const std::string& name) {
      state(id, index, {y},
            fmt::format("dot({}[{}], {})", symbol(id).name, text_of(index, k_name()), name), "0",
            dot(entry.second, y));
    });
  }
}

}  // namespace optcheck::properties::detail::windows
