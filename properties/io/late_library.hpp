#pragma once

namespace optcheck::properties::detail {

/// A shared library that is opened when it is first needed, and stays open. To link a large one
/// costs every start of the program a millisecond, which is as long as a small command takes.
class LateLibrary {
 public:
  /// Throws an error that names the Debian package if it is not installed.
  LateLibrary(const char* file, const char* package);

  /// Throws if the library has none of that name.
  template <class Function>
  Function* function(const char* name) const {
    return reinterpret_cast<Function*>(symbol(name));
  }

 private:
  void* symbol(const char* name) const;

  void* handle_;
};

}  // namespace optcheck::properties::detail
