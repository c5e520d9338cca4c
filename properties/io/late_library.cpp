#include "properties/io/late_library.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <stdexcept>

namespace optcheck::properties::detail {

LateLibrary::LateLibrary(const char* file, const char* package) : handle_(dlopen(file, RTLD_LAZY)) {
  if (handle_ == nullptr)
    throw std::runtime_error(fmt::format("this needs the package {}: {}", package, dlerror()));
}

void* LateLibrary::symbol(const char* name) const {
  void* const address = dlsym(handle_, name);
  if (address == nullptr)
    throw std::runtime_error(fmt::format("a library is damaged: {}", dlerror()));
  return address;
}

}  // namespace optcheck::properties::detail
