#include "grading/authoring/bundle.hpp"

#include <iconv.h>
#include <link.h>
#include <sys/auxv.h>

#include "grading/intake/archive.hpp"
#include "properties/prover/attempt.hpp"

namespace optcheck::grading::detail {

namespace {

ZipEntry copy_of(const fs::path& file, const std::string& name) {
  return {name, read_bytes(file, 1024 * megabyte), true};
}

/// Some libraries, and the C library's module for each encoding, load only once they are used.
void add_loaded_libraries(std::vector<ZipEntry>& entries) {
  properties::detail::prover::open_late_libraries();
  zipped({});
  for (const char* const encoding :
       {"WINDOWS-1251", "WINDOWS-1252", "CP866", "UTF-16LE", "UTF-32LE"})
    static_cast<void>(iconv_open("UTF-8", encoding));  // Left open, so the module stays loaded.
  // A module must be listed under its canonical name. Any other name is an alias.
  entries.push_back({"lib/gconv-modules",
                     "alias WINDOWS-1251// CP1251//\n"
                     "alias WINDOWS-1252// CP1252//\n"
                     "module CP1252// INTERNAL CP1252 1\n"
                     "alias CP866// IBM866//\n"
                     "module CP1251// INTERNAL CP1251 1\n"
                     "module IBM866// INTERNAL IBM866 1\n"
                     "module UTF-16LE// INTERNAL UTF-16 1\n"
                     "module UTF-16BE// INTERNAL UTF-16 1\n"
                     "module UTF-32LE// INTERNAL UTF-32 1\n"
                     "module UTF-32BE// INTERNAL UTF-32 1\n"});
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

std::string gradescope_bundle(const Assignment& assignment, std::uint64_t seed, int minutes) {
  constexpr int seconds_to_spare = 40;
  std::vector<std::string> packages;
  std::vector<std::string> modules;
  if (contains(assignment.languages, Language::python)) {
    packages = {"python3-numpy", "python3-nbformat", "python3-ipython"};
    modules = assignment.packages;
  }
  if (contains(assignment.languages, Language::cpp))
    packages.insert(packages.end(), {"g++", "libeigen3-dev"});

  const auto embedded = [](const std::string& path) {
    return std::string(embedded_file(path).value());
  };
  std::vector<ZipEntry> entries{
      {"setup.sh", embedded("gradescope/setup.sh"), true},
      {"run_autograder", embedded("gradescope/run_autograder"), true},
      {"packages.txt", fmt::format("{}\n", fmt::join(packages, "\n"))},
      {"modules.txt", fmt::format("{}\n", fmt::join(modules, "\n"))},
      {"seed.txt", fmt::format("{}\n", seed)},
      {"seconds.txt", fmt::format("{}\n", 60 * minutes - seconds_to_spare)},
      {"assignment/assignment.toml", assignment.toml},
      copy_of("/proc/self/exe", "optcheck")};
  if (assignment.adapter) entries.push_back({"assignment/adapter.py", *assignment.adapter});
  for (const auto& [name, text] : assignment.theorems)
    entries.push_back({"assignment/" + name, text});
  if (contains(assignment.languages, Language::cpp)) {
    for (const std::string file : {"harness/harness.hpp", "harness/runtime.cpp"})
      entries.push_back({file, embedded(file)});
  }
  add_loaded_libraries(entries);
  return zipped(entries);
}

std::string memory_advice(const Assignment& assignment) {
  constexpr int default_container_mb = 768;
  constexpr int for_the_grader_mb = 128;
  const int needed = assignment.limits.memory_mb + for_the_grader_mb;
  if (needed <= default_container_mb) return "";
  return fmt::format(
      "In the autograder's settings, choose a container with at least {} MB. A submission may use "
      "{} MB "
      "(memory_mb), and Gradescope's default is {} MB in all.\n",
      needed, assignment.limits.memory_mb, default_container_mb);
}

}  // namespace optcheck::grading::detail
