#include "properties/data/instance.hpp"

#include <algorithm>
#include <utility>

namespace optcheck::properties {

const Field* Instance::find(std::string_view name) const {
  const auto found = std::find_if(fields.begin(), fields.end(),
                                  [&](const Field& field) { return field.name == name; });
  return found == fields.end() ? nullptr : &*found;
}

Field* Instance::find(std::string_view name) {
  return const_cast<Field*>(std::as_const(*this).find(name));
}

void Instance::set(const Field& field) {
  if (Field* const existing = find(field.name)) {
    *existing = field;
  } else {
    fields.push_back(field);
  }
}

Instance Family::whole() const {
  Instance both = fixed;
  for (const Field& field : start.fields) both.set(field);
  return both;
}

}  // namespace optcheck::properties
