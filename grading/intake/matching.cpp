#include "grading/intake/matching.hpp"

namespace optcheck::grading::detail {

namespace {

using Row = Roster::Row;
using Rows = std::vector<const Row*>;
using NameParts = std::multiset<std::string>;

/// Platforms differ in whether the family name comes first.
NameParts words_of(std::string_view full_name) {
  const std::string plain = folded(full_name);
  const auto words = split(plain, ' ');
  return {words.begin(), words.end()};
}

/// The same, but for a patronymic or a middle name that only one of them has.
bool may_be_one_name(const NameParts& first, const NameParts& second) {
  const NameParts& shorter = first.size() < second.size() ? first : second;
  const NameParts& longer = first.size() < second.size() ? second : first;
  return first == second || (shorter.size() >= 2 && std::includes(longer.begin(), longer.end(),
                                                                  shorter.begin(), shorter.end()));
}

std::string listed(const Rows& rows) {
  std::vector<std::string> labels(rows.size());
  std::transform(rows.begin(), rows.end(), labels.begin(), std::mem_fn(&Row::label));
  return fmt::format("{}", fmt::join(labels, " or "));
}

class Matcher {
 public:
  Matcher(const Roster& roster, std::span<const Submission> submissions) : roster_(roster) {
    for (const Row& row : roster.rows()) names_.emplace(&row, words_of(row[name]));
    for (const Submission& submission : submissions) {
      for (const Person& person : submission.people) submitters_.insert(words_of(person.name));
    }
  }

  void complete(Match& match) const {
    const Person& person = *match.person;
    const Platform platform = match.submission->platform;
    if (platform == Platform::canvas && roster_.has(canvas_id)) {
      match.rows = with(canvas_id, person.id);
    } else if (platform == Platform::moodle && roster_.has(participant)) {
      match.rows = with_participant_id(person.id);
    } else {
      match.rows = by_any_means(person, platform);
    }
    if (platform == Platform::moodle && settle_moodle(match)) return;
    if (match.rows.size() > 1) match.doubt = "it may be " + listed(match.rows);
  }

 private:
  using enum Roster::Column;

  Rows where(const std::function<bool(const Row&)>& fits) const {
    Rows found;
    for (const Row& row : roster_.rows()) {
      if (fits(row)) found.push_back(&row);
    }
    return found;
  }

  Rows with(Roster::Column column, const std::string& wanted) const {
    return where([&](const Row& row) {
      return !wanted.empty() && lower_case(row[column]) == lower_case(wanted);
    });
  }

  Rows with_participant_id(const std::string& id) const {
    return where([&](const Row& row) {
      const std::string cell = row[participant];
      return cell.substr(cell.find_last_not_of("0123456789") + 1) == id;
    });
  }

  /// A row that has exactly another submitter's name is theirs.
  Rows named(const std::string& full_name) const {
    const NameParts wanted = words_of(full_name);
    return where([&](const Row& row) {
      const NameParts& own = names_.at(&row);
      return own == wanted || (may_be_one_name(own, wanted) && !submitters_.contains(own));
    });
  }

  Rows by_any_means(const Person& person, Platform platform) const {
    for (const Rows& rows :
         {with(email, person.email),
          with(sis_user_id, platform == Platform::gradescope ? person.id : ""), named(person.name),
          with(username, person.name), with(sis_login_id, person.name)}) {
      if (!rows.empty()) return rows;
    }
    return {};
  }

  /// A group's folder carries the group's id, which may be some student's too. So an id counts only
  /// where the name beside it agrees. Returns whether it is a group's.
  bool settle_moodle(Match& match) const {
    const std::string& folder = match.person->name;
    const Rows members = where([&](const Row& row) {
      return !row[group].empty() && folded(row[group]) == folded(folder);
    });
    const Rows suspects = match.rows;
    if (roster_.has(participant))
      std::erase_if(match.rows, [&](const Row* row) { return !is_folder_of(folder, *row); });
    if (members.empty()) {
      if (match.rows.empty() && !suspects.empty()) {
        match.doubt = fmt::format("its id is that of {}. Group work needs the Group column",
                                  listed(suspects));
      }
      return false;
    }
    const auto is_outsider = [&](const Row* row) { return !contains(members, row); };
    const auto is_of_another = [&](const Row* row) {
      return (*row)[group] != (*members[0])[group];
    };
    if (std::any_of(match.rows.begin(), match.rows.end(), is_outsider)) {
      match.doubt = fmt::format("it may be the group of that name, or {}", listed(match.rows));
    } else if (std::any_of(members.begin(), members.end(), is_of_another)) {
      match.doubt = "several groups have that name, those of " + listed(members);
    }
    match.rows = members;
    return true;
  }

  /// Blind marking calls everyone a participant. Before Moodle 4.1 a group's name came first.
  bool is_folder_of(const std::string& folder, const Row& row) const {
    std::string person = folded(folder);
    if (const std::string prefix = folded(row[group] + '-');
        !row[group].empty() && person.starts_with(prefix))
      person.erase(0, prefix.size());
    const NameParts words = words_of(person);
    const std::string identifier = folded(row[participant]);
    return may_be_one_name(words, names_.at(&row)) || words.contains("participant") ||
           words.contains("участник") || words.contains(identifier.substr(0, identifier.find(' ')));
  }

  const Roster& roster_;
  std::map<const Row*, NameParts> names_;
  std::set<NameParts> submitters_;
};

}  // namespace

std::vector<Match> match_people(std::span<const Submission> submissions,
                                const std::optional<Roster>& roster) {
  std::optional<Matcher> matcher;
  if (roster) matcher.emplace(*roster, submissions);
  std::vector<Match> matches;
  std::map<const Row*, std::vector<const Submission*>> claims;
  for (const Submission& submission : submissions) {
    for (const Person& person : submission.people) {
      Match& match = matches.emplace_back(Match{&submission, &person, {}, submission.doubt});
      if (matcher && match.doubt.empty()) matcher->complete(match);
      if (!match.doubt.empty()) match.rows.clear();
      for (const Row* const row : match.rows) claims[row].push_back(&submission);
    }
  }
  for (Match& match : matches) {
    for (const Row* const row : match.rows) {
      if (claims[row].size() == 1) continue;
      std::vector<std::string> rivals;
      for (const Submission* const rival : claims[row])
        rivals.push_back(fs::path(rival->path).filename());
      match.doubt =
          fmt::format("{} would get the marks of {}", row->label(), fmt::join(rivals, " and "));
    }
    if (match.submission->is_online_text)
      match.doubt = "it is a text or a link, with no file. Mark it by hand";
    if (!match.doubt.empty()) match.rows.clear();
  }
  return matches;
}

}  // namespace optcheck::grading::detail
