#pragma once

#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>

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
      // By its name first, as a linked one is found: an autograder has its own copy.
      void* library = dlopen(std::filesystem::path(path_).filename().c_str(), RTLD_LAZY);
      if (library == nullptr) library = dlopen(path_, RTLD_LAZY);
      if (library == nullptr || (address_ = dlsym(library, name_)) == nullptr) {
        // As if it had been linked: no caller may take this for a fault of a proof or of a student.
        std::fprintf(stderr, "optcheck: a library is missing or damaged: %s\n", dlerror());
        std::_Exit(2);
      }
    }
    return reinterpret_cast<Result (*)(Arguments...)>(address_)(arguments...);
  }

 private:
  const char* path_;
  const char* name_;
  void* address_ = nullptr;
};

}  // namespace optcheck::properties::detail
