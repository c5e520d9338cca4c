#include "properties/files/shelf.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "properties/claims/registry.hpp"
#include "properties/data/instance.hpp"
#include "properties/files/claim_of.hpp"
#include "properties/files/more_cases.hpp"
#include "properties/io/spelling.hpp"
#include "properties/io/text_file.hpp"
#include "properties/language/classes.hpp"
#include "properties/language/elaborate.hpp"
#include "properties/language/open_constant.hpp"
#include "properties/language/parser.hpp"
#include "properties/routines/methods.hpp"

namespace optcheck::properties::detail::thm {

namespace {

namespace fs = std::filesystem;
using Sources = std::vector<std::shared_ptr<const SourceText>>;

std::shared_ptr<const SourceText> source_of(std::string name, std::string_view bytes) {
  return std::make_shared<SourceText>(SourceText{std::move(name), decode_text(bytes)});
}

/// Files that are read together. They see each other's methods, and those of the shelf below.
class Shelf {
 public:
  Shelf(const Sources& sources, const Shelf* below) : below_(below) {
    std::vector<Block> blocks;
    for (const auto& source : sources)
      std::ranges::move(parse_file(source, mistakes_), std::back_inserter(blocks));
    const Classes inherited = below == nullptr ? Classes() : below->classes;
    classes = read_classes(blocks, mistakes_, inherited);
    classes.insert(classes.end(), inherited.begin(), inherited.end());
    for (Block& block : blocks) add(std::move(block));
  }

  /// Finds what each claim means, and throws all the mistakes of the files.
  void make_claims(bool may_ask = false) {
    std::set<std::string> used;
    std::vector<Theorem> theorems;
    for (const Block& block : claim_blocks_) {
      const bool asks = may_ask && has_open_constant(block);
      Theorem theorem = asks ? meaning_of_open(block) : meaning_of(block);
      used.insert(theorem.methods.begin(), theorem.methods.end());
      if (!asks) theorems.push_back(std::move(theorem));
    }
    for (const Block& method : methods_) {
      if (!used.contains(method.id())) meaning_of(method);
    }
    mistakes_.report();
    for (Theorem& theorem : theorems) claims.push_back(claim_of(std::move(theorem)));
  }

  /// A file's own method comes before another file's of that name.
  const Block* find_method(std::string_view name, const SourceText* asker = nullptr) const {
    const Block* found = nullptr;
    for (const Block& method : methods_) {
      if (method.id() == name && (found == nullptr || method.head.place.source.get() == asker))
        found = &method;
    }
    return found != nullptr || below_ == nullptr ? found : below_->find_method(name);
  }

  bool has_own_method(std::string_view name) const {
    return std::any_of(methods_.begin(), methods_.end(),
                       [&](const Block& method) { return method.id() == name; });
  }

  const Block& method_named(const Term& name) const {
    if (const Block* const method = find_method(name.text, name.place.source.get())) return *method;
    if (const Block* const lemma = find_claim(name.text)) return *lemma;
    if (const Block* const axioms = built_in_axioms(name.text)) return *axioms;
    throw Mistake{name.place, fmt::format("there is no method '{:.60}'{}", name.text,
                                          did_you_mean(name.text, method_names()))};
  }

  std::vector<std::string> method_names() const {
    std::vector<std::string> names =
        below_ == nullptr ? std::vector<std::string>() : below_->method_names();
    for (const Block& method : methods_) names.push_back(method.id());
    return names;
  }

  Theorem elaborated(const Block& block, Mistakes& mistakes) const {
    return elaborate(
        block, [this](const Term& name) -> const Block& { return method_named(name); }, mistakes);
  }

  const Block* find_claim(std::string_view id) const {
    const auto found = std::ranges::find(claim_blocks_, id, &Block::id);
    if (found != claim_blocks_.end()) return &*found;
    return below_ == nullptr ? nullptr : below_->find_claim(id);
  }

  Claim claim_from(const Block& block) const {
    Mistakes mistakes;
    Theorem theorem = elaborated(block, mistakes);
    mistakes.report();
    return claim_of(std::move(theorem));
  }

  bool has_mistakes() const { return mistakes_.count() > 0; }

  std::vector<Claim> claims;
  std::vector<Block> open_claims;
  Classes classes;  ///< Its own, and then those of the shelves below.

 private:
  void add(Block block) {
    const Term& id = block.head.subject;
    std::vector<Block>& blocks = block.is_claim() ? claim_blocks_ : methods_;
    if (!id.text.empty() && !is_well_formed(id.text)) {
      mistakes_.add({id.place,
                     "an id must start with a Latin letter or a digit, and go on with those, '.', "
                     "'-' or '_'"});
    }
    for (const Block& other : blocks) {
      const bool is_in_sight = block.is_claim() || other.head.place.source == id.place.source;
      if (other.id() == id.text && is_in_sight && !id.text.empty()) {
        mistakes_.add({id.place, fmt::format("duplicate id '{}': it is defined at {} already",
                                             id.text, other.head.place.file_and_line())});
      }
    }
    blocks.push_back(std::move(block));
  }

  std::vector<std::string> claim_ids() const {
    std::vector<std::string> ids =
        below_ == nullptr ? std::vector<std::string>() : below_->claim_ids();
    for (const Block& block : claim_blocks_) ids.push_back(block.id());
    for (const Claim& claim : registered_claims()) ids.push_back(claim.id);
    return ids;
  }

  Theorem meaning_of(const Block& block) {
    for (const Line& line : block.lines) {
      const std::string& word = line.subject.text;
      if (line.keyword == Keyword::expect && word != "refuted" && word != "holds")
        mistakes_.add({line.subject.place, "it is written 'expect refuted'"});
      if (line.keyword != Keyword::related) continue;
      if (const std::vector<std::string> ids = claim_ids();
          std::count(ids.begin(), ids.end(), word) == 0)
        mistakes_.add({line.subject.place,
                       fmt::format("there is no claim '{:.60}'{}", word, did_you_mean(word, ids))});
    }
    return elaborated(block, mistakes_);
  }

  /// Only to find its mistakes.
  Theorem meaning_of_open(const Block& block) {
    try {
      asks_for_rate(block);
    } catch (const Mistake& mistake) {
      mistakes_.add(mistake);
    }
    return meaning_of(with_constant(open_claims.emplace_back(block), 1));
  }

  const Shelf* below_ = nullptr;
  std::vector<Block> methods_;
  std::vector<Block> claim_blocks_;
  Mistakes mistakes_;
};

std::vector<std::pair<std::string_view, std::string_view>>& shipped_files() {
  static std::vector<std::pair<std::string_view, std::string_view>> files;
  return files;
}

Shelf& shipped_shelf() {
  static Shelf shelf = [] {
    Sources sources;
    for (const auto& [name, bytes] : shipped_files()) {
      if (bytes.size() > largest_theorem_file)
        throw InputError(
            fmt::format("{} is longer than the limit of {} bytes", name, largest_theorem_file));
      sources.push_back(source_of(std::string(name), bytes));
    }
    Shelf read(sources, nullptr);
    if (read.has_mistakes()) read.make_claims();  // Which throws those and any others.
    return read;
  }();
  return shelf;
}

/// A command about one claim is spared this.
const std::vector<Claim>& shipped_claims() {
  static const std::vector<Claim> claims = [] {
    shipped_shelf().make_claims();
    return std::move(shipped_shelf().claims);
  }();
  return claims;
}

struct Loaded {
  std::vector<std::string> paths;
  std::optional<Shelf> shelf;
};

Loaded& loaded() {
  static Loaded all;
  return all;
}

const Shelf& top_shelf() { return loaded().shelf ? *loaded().shelf : shipped_shelf(); }

bool has_theorem_ending(const fs::path& path) {
  return path.extension() == ".thm" || path.extension() == ".THM";
}

std::vector<fs::path> files_under(const std::string& path) {
  if (!fs::is_directory(path)) return {path};
  std::vector<fs::path> files;
  for (auto entry =
           fs::recursive_directory_iterator(path, fs::directory_options::skip_permission_denied);
       entry != end(entry); ++entry) {
    // Editors and archivers leave hidden copies beside a file.
    if (entry->path().filename().string().starts_with('.')) {
      entry.disable_recursion_pending();
    } else if (has_theorem_ending(entry->path()) && !entry->is_directory()) {
      files.push_back(entry->path());
    }
    if (files.size() > most_theorem_files)
      throw InputError(fmt::format("'{}' has more than the limit of {} theorem files", path,
                                   most_theorem_files));
  }
  if (files.empty()) throw InputError(fmt::format("there is no .thm file under '{}'", path));
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace

bool ship(const std::vector<std::pair<std::string_view, std::string_view>>& files) {
  shipped_files().insert(shipped_files().end(), files.begin(), files.end());
  return true;
}

bool names_theorem_files(const std::string& word) {
  if (has_theorem_ending(word) || word.find('/') != std::string::npos) return true;
  std::error_code ignored;
  if (!fs::exists(word, ignored)) return false;
  const auto has_id = [&](const std::vector<Claim>& claims) {
    return std::any_of(claims.begin(), claims.end(),
                       [&](const Claim& claim) { return claim.id == word; });
  };
  return !has_id(registered_claims()) && !has_id(shipped_claims());
}

std::vector<std::vector<std::string>> load(std::span<const std::string> paths) {
  if (paths.empty()) return {};
  Sources sources;
  std::map<fs::path, const SourceText*> read;
  std::vector<std::set<const SourceText*>> parts;
  for (const std::string& path : paths) {
    parts.emplace_back();
    for (const fs::path& file : files_under(path)) {
      std::error_code ignored;
      const fs::path identity = fs::weakly_canonical(file, ignored);
      const auto [known, is_new] = read.try_emplace(identity.empty() ? file : identity);
      if (is_new)
        known->second =
            sources.emplace_back(source_of(file, read_bytes(file, largest_theorem_file))).get();
      parts.back().insert(known->second);
    }
  }
  loaded().paths.assign(paths.begin(), paths.end());
  std::vector<std::vector<std::string>> ids(paths.size());
  const auto note = [&](const Block& block) {
    for (std::size_t i = 0; i < paths.size(); ++i) {
      if (parts[i].contains(block.head.place.source.get())) ids[i].push_back(block.id());
    }
  };
  Shelf shelf(sources, &shipped_shelf());
  shelf.make_claims(true);
  for (const Claim& claim : shelf.claims) note(claim.theorem->block);
  for (const Block& block : shelf.open_claims) note(block);
  loaded().shelf.emplace(std::move(shelf));
  return ids;
}

const std::vector<Block>& open_claims() { return top_shelf().open_claims; }

Claim claim_on_shelf(const Block& block) { return top_shelf().claim_from(block); }

std::optional<Claim> stated_claim(std::string_view id) {
  if (loaded().shelf) {
    const std::vector<Claim>& own = loaded().shelf->claims;
    if (const auto found = std::ranges::find(own, id, &Claim::id); found != own.end())
      return *found;
  }
  const Block* const block = shipped_shelf().find_claim(id);
  if (block == nullptr) return std::nullopt;
  return shipped_shelf().claim_from(*block);
}

const std::vector<std::string>& loaded_paths() { return loaded().paths; }

std::vector<Claim> with_claims_of_files(std::vector<Claim> claims) {
  for (const Claim& stated : shipped_claims()) {
    const auto more = std::ranges::find_if(claims, [&](const Claim& claim) {
      return claim.id == stated.id && claim.related == stated.id;
    });
    if (more == claims.end()) {
      claims.push_back(stated);
    } else {
      *more = with_more_cases(stated, *more->body);
    }
  }
  if (!loaded().shelf) return claims;
  for (const Claim& claim : loaded().shelf->claims) {
    std::erase_if(claims, [&](const Claim& other) { return other.id == claim.id; });
    claims.push_back(claim);
  }
  return claims;
}

const Block* stated_method(std::string_view name) {
  const bool is_loaded = loaded().shelf && loaded().shelf->has_own_method(name);
  return is_loaded || detail::find_method(name) == nullptr ? top_shelf().find_method(name)
                                                           : nullptr;
}

std::vector<std::string> stated_method_names() { return top_shelf().method_names(); }

const Block& method_on_shelf(const Term& name) { return top_shelf().method_named(name); }

Classes known_classes() {
  Classes all = program_classes();
  all.insert(all.end(), top_shelf().classes.begin(), top_shelf().classes.end());
  return all;
}

std::vector<Claim> claims_in(const std::string& name, std::string text) {
  Shelf shelf({std::make_shared<SourceText>(SourceText{name, std::move(text)})}, &top_shelf());
  shelf.make_claims();
  return std::move(shelf.claims);
}

}  // namespace optcheck::properties::detail::thm
