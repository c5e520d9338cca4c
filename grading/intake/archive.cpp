#include "grading/intake/archive.hpp"

#include <archive.h>
#include <archive_entry.h>

#include <array>
#include <clocale>
#include <fstream>

#include "grading/intake/sources.hpp"
#include "properties/kernel/late_function.hpp"

namespace optcheck::grading::detail {

namespace {

OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_entry_filetype);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_entry_free);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_entry_new);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_entry_pathname);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_entry_set_mode);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_entry_set_mtime);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_entry_set_pathname);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_entry_set_size);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_entry_size);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_error_string);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_read_data);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_read_free);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_read_new);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_read_next_header);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_read_open_filename);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_read_support_format_zip);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_write_close);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_write_data);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_write_free);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_write_header);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_write_new);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_write_open);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_write_set_bytes_in_last_block);
OPTCHECK_LATE(OPTCHECK_ARCHIVE, archive_write_set_format_zip);

constexpr int most_entries = 100'000;
constexpr std::size_t deepest_folder = 32;

/// libarchive gives names in the encoding of the locale, and none that the locale cannot spell.
class Utf8Locale {
 public:
  Utf8Locale()
      : locale_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), previous_(uselocale(locale_)) {}
  ~Utf8Locale() {
    uselocale(previous_);
    if (locale_ != nullptr) freelocale(locale_);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  locale_t locale_;
  locale_t previous_;
};

/// Russian Windows writes names in code page 866, and does not say so.
fs::path safe_name(std::string_view stored) {
  const std::string name = to_utf8(stored, "UTF-8").value_or(to_utf8(stored, "CP866").value_or(""));
  const std::string with_slashes = replaced(name, "\\", "/");
  const auto parts = split(with_slashes, '/');
  fs::path path;
  for (const std::string_view part :
       std::span(parts).last(std::min(parts.size(), deepest_folder))) {
    if (part.empty() || part == "." || part == "..") continue;
    path /= part.size() <= 250 ? std::string(part)
                               : shortened(part, 200) + std::string(part.substr(part.size() - 8));
  }
  return path;
}

}  // namespace

void unpack_zip(const fs::path& zip, const fs::path& folder, std::size_t most_bytes) {
  const Utf8Locale locale;
  const std::unique_ptr<archive, int (*)(archive*)> reader(
      archive_read_new(), [](archive* own) { return archive_read_free(own); });
  const auto refuse = [&](const std::string& cause) {
    throw Fault(Status::error, fmt::format("{} {}.", zip.filename().string(), cause));
  };
  const auto require_read = [&](la_ssize_t outcome) {
    if (outcome >= ARCHIVE_WARN) return outcome;
    const char* const cause = archive_error_string(reader.get());
    refuse(
        fmt::format("cannot be read as a zip: {}", cause != nullptr ? cause : "it is cut short"));
    return outcome;
  };
  archive_read_support_format_zip(reader.get());
  require_read(archive_read_open_filename(reader.get(), zip.c_str(), 1 << 16));

  fs::create_directories(folder);
  std::size_t unpacked = 0;
  std::size_t data_unpacked = 0;
  std::array<char, 1 << 16> block{};
  archive_entry* entry = nullptr;
  for (int count = 1; require_read(archive_read_next_header(reader.get(), &entry)) != ARCHIVE_EOF;
       ++count) {
    if (count > most_entries)
      refuse(fmt::format("has more than the limit of {} entries", most_entries));
    const char* const stored = archive_entry_pathname(entry);
    const fs::path name = safe_name(stored != nullptr ? stored : "");
    if (archive_entry_filetype(entry) != AE_IFREG || name.empty() ||
        std::any_of(name.begin(), name.end(), is_clutter))
      continue;
    std::error_code clash;
    fs::create_directories((folder / name).parent_path(), clash);
    std::ofstream file(folder / name, std::ios::binary);
    if (!file && errno == ENOSPC)
      throw InputError("there is no space left to unpack " + zip.string());
    if (!file || !(is_worth_unpacking(name) || is_data(name))) continue;

    const std::size_t most_for_file = is_zip(name) ? most_bytes : largest_file;
    const auto declared = static_cast<std::size_t>(archive_entry_size(entry));
    const bool has_no_room = is_data(name) && data_unpacked + declared > 2 * most_bytes;
    std::size_t size = declared > most_for_file || has_no_room ? most_for_file + 1 : 0;
    for (la_ssize_t read = 0;
         size <= most_for_file &&
         (read = require_read(archive_read_data(reader.get(), block.data(), block.size()))) > 0;) {
      size += read;
      (is_data(name) ? data_unpacked : unpacked) += read;
      if (unpacked > most_bytes)
        refuse(fmt::format("unpacks to more than the limit of {} MB", most_bytes / megabyte));
      file.write(block.data(), read);
    }
    if (!file.flush()) throw InputError("cannot write what is unpacked from " + zip.string());
    if (size > most_for_file) fs::resize_file(folder / name, most_for_file + 1);
  }
}

std::string zipped(const std::vector<ZipEntry>& entries) {
  const Utf8Locale locale;
  std::string bytes;
  const std::unique_ptr<archive, int (*)(archive*)> writer(
      archive_write_new(), [](archive* own) { return archive_write_free(own); });
  const auto append = [](archive* /*writer*/, void* target, const void* data,
                         std::size_t size) -> la_ssize_t {
    static_cast<std::string*>(target)->append(static_cast<const char*>(data), size);
    return size;
  };
  archive_write_set_format_zip(writer.get());
  archive_write_set_bytes_in_last_block(writer.get(), 1);
  bool is_written =
      archive_write_open(writer.get(), &bytes, nullptr, append, nullptr) == ARCHIVE_OK;
  for (const auto& [name, contents, is_executable] : entries) {
    const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(
        archive_entry_new(), [](archive_entry* own) { archive_entry_free(own); });
    archive_entry_set_pathname(entry.get(), name.c_str());
    archive_entry_set_mode(entry.get(), AE_IFREG | (is_executable ? 0755 : 0644));
    archive_entry_set_size(entry.get(), contents.size());
    archive_entry_set_mtime(entry.get(), std::time(nullptr), 0);
    is_written =
        is_written && archive_write_header(writer.get(), entry.get()) == ARCHIVE_OK &&
        archive_write_data(writer.get(), contents.data(), contents.size()) == std::ssize(contents);
  }
  if (!is_written || archive_write_close(writer.get()) != ARCHIVE_OK)
    throw InputError("cannot make the zip");
  return bytes;
}

}  // namespace optcheck::grading::detail
