#pragma once

#include <dlfcn.h>

#include <stdexcept>
#include <string>

/// Within a namespace, makes `name` call the C function of that name in the library at `path`.
#define OPTCHECK_LATE(path, name)                                                        \
  inline constinit ::optcheck::properties::detail::LateFunction<decltype(::name)> name { \
    path, #name                                                                          \
  }

namespace optcheck::properties::detail {

/// A function whose shared library is opened at the first call, and stays open. To link FLINT,
/// OpenBLAS and libarchive would cost each start of the program more than a small command takes.
template <class Function>
class LateFunction;

template <class Result, class... Arguments>
class LateFunction<Result(Arguments...)> {
 public:
  constexpr LateFunction(const char* path, const char* name) : path_(path), name_(name) {}

  Result operator()(Arguments... arguments) {
    if (address_ == nullptr) {
      void* const library = dlopen(path_, RTLD_LAZY);
      if (library == nullptr || (address_ = dlsym(library, name_)) == nullptr)
        throw std::runtime_error(std::string("a library is missing or damaged: ") + dlerror());
    }
    return reinterpret_cast<Result (*)(Arguments...)>(address_)(arguments...);
  }

 private:
  const char* path_;
  const char* name_;
  void* address_ = nullptr;
};

}  // namespace optcheck::properties::detail
