#pragma once

#include <span>

#include "properties/language/theorem.hpp"

// The theorem files that a program has: those that are compiled into it, and those that its command
// line names. A method or a claim of the second kind takes the place of its namesake.

namespace optcheck::properties::detail::thm {

inline constexpr std::size_t most_theorem_files = 1000;

/// Notes files, by name and contents, that are compiled in. They are read when first needed.
bool ship(const std::vector<std::pair<std::string_view, std::string_view>>& files);

/// Whether a word of the command line is a file or a folder, and not an id or a glob.
bool names_theorem_files(const std::string& word);

/// Reads files, and the .thm files under folders, before the catalogue is first used. Returns the
/// ids of the claims of each. Throws InputError with every mistake in them.
std::vector<std::vector<std::string>> load(std::span<const std::string> paths);
/// The claims that it has read with a ? in them, which are in no catalogue.
const std::vector<Block>& open_claims();
/// With the methods that are loaded. Throws InputError.
Claim claim_on_shelf(const Block& block);

/// That claim of a theorem file, with no further cases from C++. It is quicker than the catalogue.
std::optional<Claim> stated_claim(std::string_view id);
/// Those that `load` was given.
const std::vector<std::string>& loaded_paths();

/// Adds the claims of the files to those that are written in C++.
std::vector<Claim> with_claims_of_files(std::vector<Claim> claims);

/// Null if there is none. A method in C++ comes before one that is compiled in as a file.
const Block* stated_method(std::string_view name);
std::vector<std::string> stated_method_names();
/// For `about`: a method, or else a claim. Throws Mistake if there is none.
const Block& method_on_shelf(const Term& name);

/// The program's, and then those of the files.
std::vector<std::shared_ptr<const ClassDefinition>> known_classes();

/// The claims of a text, which is put on no shelf. Throws InputError with every mistake in it.
std::vector<Claim> claims_in(const std::string& name, std::string text);

}  // namespace optcheck::properties::detail::thm
