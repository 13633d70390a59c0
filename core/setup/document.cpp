#include "heatwake/core/setup/document.h"

#include <algorithm>
#include <set>
#include <sstream>
#include <utility>

#include <toml++/toml.h>

#include "heatwake/core/support/limits.h"
#include "heatwake/core/support/text_file.h"
#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

std::string spellingOf(const toml::node& node) {
  if (const auto* text = node.as_string()) {
    return text->get();
  }
  if (const auto* integer = node.as_integer()) {
    return std::to_string(integer->get());
  }
  if (const auto* number = node.as_floating_point()) {
    return fmt::format("{}", number->get());
  }
  if (node.is_table()) {
    return "{...}";
  }
  if (const auto* list = node.as_array()) {
    std::string items;
    for (const toml::node& item : *list) {
      items += fmt::format("{0}{1}{2}{1}", items.empty() ? "" : ", ", item.is_string() ? "\"" : "",
                           spellingOf(item));
    }
    return "[" + items + "]";
  }
  std::ostringstream text;
  text << toml::toml_formatter(node);
  return text.str();
}

/// `source` gives the origin and the folder. The origin gets a line number if it is a file.
Entry entryFrom(const toml::node& node, const std::string& key, const Entry& source, bool withLines) {
  Entry entry{.key = key,
              .kind = node.is_string() ? Entry::Kind::text : Entry::Kind::bare,
              .spelling = spellingOf(node),
              .origin = withLines ? fmt::format("{}, line {}", source.origin, node.source().begin.line)
                                  : source.origin,
              .folder = source.folder};
  const std::string prefix = key.empty() ? "" : key + ".";
  if (std::ranges::count(prefix, '.') > maxNesting ||
      (node.is_table() && node.as_table()->size() > maxKeys)) {
    throw InputError("{}: lists and tables may nest {} deep, and a table may have {} keys; mend it.",
                     entry.origin, maxNesting, maxKeys);
  }
  if (const auto* list = node.as_array()) {
    entry.kind = Entry::Kind::list;
    for (const toml::node& item : *list) {
      entry.items.push_back(
          entryFrom(item, prefix + std::to_string(entry.items.size() + 1), source, withLines));
    }
  } else if (const auto* table = node.as_table()) {
    entry.kind = Entry::Kind::table;
    std::vector<std::pair<std::string, const toml::node*>> items;
    std::set<std::string> names;
    for (const auto& [name, item] : *table) {
      if (name.empty() || name.str().find('.') != std::string_view::npos) {
        throw InputError("{}, line {}: \"{}\" is no key; remove its quotation marks.", source.origin,
                         item.source().begin.line, name.str());
      }
      items.emplace_back(lowerCase(name.str()), &item);
      if (!names.insert(items.back().first).second) {
        throw InputError("{}, line {}: {}{} is also there in another letter case; give it once.",
                         source.origin, item.source().begin.line, prefix, name.str());
      }
    }
    std::ranges::stable_sort(items, {}, [](const auto& item) { return item.second->source().begin.line; });
    for (const auto& [name, item] : items) {
      entry.items.push_back(entryFrom(*item, prefix + name, source, withLines));
    }
  }
  return entry;
}

std::string_view causeOf(const toml::parse_error& error) {
  const std::string_view description = error.description();
  const auto colon = description.find(": ");
  return colon == std::string_view::npos ? description : description.substr(colon + 2);
}

/// One step from what people type towards TOML, or the same line if none is left.
std::string mendedLine(const std::string& line) {
  if (std::string plain = withStraightQuotes(withPlainSigns(line)); plain != line) {
    return plain;
  }
  const std::size_t equals = line.find('=');
  if (equals == std::string::npos) {
    return line;
  }
  const std::string_view rest = std::string_view(line).substr(equals + 1);
  const std::string_view value = trimmed(rest.substr(0, rest.find(" #")));
  if (value.empty() || value.find_first_of("[{'#") == 0 ||
      value.find_first_of("=\"\\") != std::string_view::npos) {
    return line;
  }
  return fmt::format("{}= \"{}\"", line.substr(0, equals), value);
}

/// toml++ bounds the nesting of values but not that of dotted keys, and recurses through both. So this counts
/// every dot but the only one of a number, which leaves at least half of those in any key.
void requireFewDots(std::string_view text, const std::string& origin) {
  const auto isDigitAt = [&](std::size_t at) {
    return at < text.size() && text[at] >= '0' && text[at] <= '9';
  };
  std::size_t dots = 0;
  bool wordHasDot = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '.') {
      dots += wordHasDot || !isDigitAt(at - 1) || !isDigitAt(at + 1) ? 1 : 0;
      wordHasDot = true;
    } else if (std::isalnum(static_cast<unsigned char>(text[at])) == 0 && text[at] != '_' &&
               text[at] != '-') {
      wordHasDot = false;
    }
  }
  if (dots > maxKeys) {
    throw InputError("{}: it has more than {} dots outside its numbers, so it is damaged; mend it.", origin,
                     maxKeys);
  }
}

/// Only a line that is not valid TOML is touched, so valid text keeps its meaning.
toml::table parseForgivingly(std::string text, const std::string& origin) {
  requireFewDots(text, origin);
  if (std::cmp_greater(
          std::ranges::count_if(text, [](char sign) { return sign == ',' || sign == '=' || sign == '['; }),
          maxValues)) {
    throw InputError("{}: it has more than {} values, so it is damaged; mend it.", origin, maxValues);
  }
  // Each mend has the whole text parsed again.
  constexpr std::size_t mostBytesParsed = 32 << 20;
  for (auto mendsLeft = std::min<std::size_t>(500, mostBytesParsed / (text.size() + 1));; --mendsLeft) {
    try {
      return toml::parse(text);
    } catch (const toml::parse_error& error) {
      std::size_t start = 0;
      for (std::size_t line = 1; line < error.source().begin.line; ++line) {
        start = std::min(text.find('\n', start), text.size() - 1) + 1;
      }
      const std::string line = text.substr(start, text.find('\n', start) - start);
      const std::string mended = mendedLine(line);
      if (mended == line || mendsLeft == 0) {
        throw;
      }
      text.replace(start, line.size(), mended);
    }
  }
}

}  // namespace

Entry readDocument(const std::filesystem::path& file, int newestVersion, std::string_view codePage) {
  const std::string bytes = readSmallFile(file);
  const std::string text = decodeText(bytes, file.string(), codePage);
  Entry document{.origin = file.string(), .folder = file.parent_path()};
  try {
    document = entryFrom(parseForgivingly(text, document.origin), "", document, true);
  } catch (const toml::parse_error& error) {
    if (codePage.empty() && needsCodePage(bytes)) {
      throw InputError(
          "{}, line {}: read as {}, this is not valid TOML ({}); mend it, or save the file as UTF-8.",
          file.string(), error.source().begin.line, usualCodePage, causeOf(error));
    }
    throw InputError(
        "{}, line {}: this is not valid TOML ({}); give each key once, as key = value, with text and "
        "quantities in straight quotation marks.",
        file.string(), error.source().begin.line, causeOf(error));
  }
  document.origin = file.string();
  if (const Entry* version = document.find("version")) {
    if (version->integer(1, std::numeric_limits<double>::infinity()) > newestVersion) {
      throw version->refusal(fmt::format("is {}, and this heatwake reads up to version {}; use a newer one.",
                                         version->spelling, newestVersion));
    }
    std::erase_if(document.items, [](const Entry& item) { return item.key == "version"; });
  }
  return document;
}

Entry parseValue(const Entry& entry) {
  try {
    const toml::table table = parseForgivingly("value = " + entry.spelling, entry.origin);
    return entryFrom(*table.get("value"), entry.key, entry, false);
  } catch (const toml::parse_error& error) {
    throw entry.refusal(fmt::format(
        "is not a valid list ({}); write it as [a, b], with quantities in quotation marks.", causeOf(error)));
  }
}

void requireKnownItems(const Entry& table, const std::vector<std::string>& names) {
  for (const Entry& item : table.items) {
    if (std::ranges::find(names, item.name()) == names.end()) {
      throw item.refusal("is not a known key; " + suggestion(item.name(), names, "use " + listed(names)));
    }
  }
}

}  // namespace heatwake
