#include "grading/basics.hpp"

#include <cstring>

namespace optcheck::grading::detail {

std::optional<std::string_view> embedded_file(std::string_view path) {
  for (const auto& [name, contents] : embedded_files()) {
    if (name == path) return contents;
  }
  return std::nullopt;
}

std::string read_text(const fs::path& path, std::size_t most_bytes) {
  const std::string bytes = read_bytes(path, most_bytes);
  try {
    return decode_text(bytes);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", path.string(), error.what()));
  }
}

void write_new_file(const fs::path& path, std::string_view contents) {
  std::error_code ignored;  // Writing the file reports the cause.
  fs::create_directories(path.parent_path(), ignored);
  write_file(path, contents);
}

ScratchFolder::ScratchFolder(const fs::path& parent) {
  std::string name = fs::canonical(parent) / "optcheck-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) {
    throw InputError(
        fmt::format("cannot make a folder in '{}': {}", parent.string(), std::strerror(errno)));
  }
  path_ = name;
  fs::permissions(path_, fs::perms::group_exec | fs::perms::others_exec, fs::perm_options::add);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

bool is_identifier_character(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_';
}

bool is_identifier(std::string_view text) {
  return !text.empty() && std::isdigit(static_cast<unsigned char>(text[0])) == 0 &&
         std::all_of(text.begin(), text.end(), is_identifier_character);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

}  // namespace optcheck::grading::detail
