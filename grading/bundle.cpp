#include "grading/bundle.hpp"

#include <iconv.h>
#include <link.h>
#include <sys/auxv.h>

#include "grading/intake/archive.hpp"

namespace optcheck::grading::detail {

namespace {

ZipEntry copy_of(const fs::path& file, const std::string& name) {
  return {name, read_bytes(file, 1024 * megabyte), true};
}

/// The C library loads a module for each encoding, so those are first made to load.
void add_loaded_libraries(std::vector<ZipEntry>& entries) {
  std::string modules;
  for (const auto& [encoding, module] :
       {std::pair("WINDOWS-1251", "CP1251"), std::pair("CP866", "IBM866"),
        std::pair("UTF-16LE", "UTF-16"), std::pair("UTF-16BE", "UTF-16"),
        std::pair("UTF-32LE", "UTF-32"), std::pair("UTF-32BE", "UTF-32")}) {
    static_cast<void>(
        iconv_open("UTF-8", encoding));  // Left open, or the module would be unloaded.
    modules += fmt::format("module {}// INTERNAL {} 1\n", encoding, module);
  }
  entries.push_back({"lib/gconv-modules", modules});
  dl_iterate_phdr(
      [](dl_phdr_info* library, std::size_t /*size*/, void* list) {
        const fs::path file = library->dlpi_name;
        const std::string name =
            library->dlpi_addr == getauxval(AT_BASE) ? "loader" : file.filename();
        if (file.is_absolute())
          static_cast<std::vector<ZipEntry>*>(list)->push_back(copy_of(file, "lib/" + name));
        return 0;
      },
      &entries);
}

}  // namespace

std::string gradescope_bundle(const Assignment& assignment, std::uint64_t seed) {
  std::vector<std::string> packages;
  if (contains(assignment.languages, Language::python)) packages.emplace_back("python3-numpy");
  for (const std::string& package :
       packages.empty() ? std::vector<std::string>() : assignment.packages)
    packages.push_back("python3-" + package);
  if (contains(assignment.languages, Language::cpp))
    packages.insert(packages.end(), {"g++", "libeigen3-dev"});

  const auto embedded = [](const std::string& path) {
    return std::string(embedded_file(path).value());
  };
  std::vector<ZipEntry> entries{{"setup.sh", embedded("gradescope/setup.sh"), true},
                                {"run_autograder", embedded("gradescope/run_autograder"), true},
                                {"packages.txt", fmt::format("{}\n", fmt::join(packages, "\n"))},
                                {"seed.txt", fmt::format("{}\n", seed)},
                                {"assignment/assignment.toml", assignment.toml},
                                copy_of("/proc/self/exe", "optcheck")};
  if (assignment.adapter) entries.push_back({"assignment/adapter.py", *assignment.adapter});
  if (contains(assignment.languages, Language::cpp)) {
    for (const std::string file : {"harness/harness.hpp", "harness/runtime.cpp"})
      entries.push_back({file, embedded(file)});
  }
  add_loaded_libraries(entries);
  return zipped(entries);
}

}  // namespace optcheck::grading::detail
