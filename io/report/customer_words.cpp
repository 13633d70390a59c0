#include "heatwake/io/report/customer_words.h"

#include <algorithm>
#include <array>

#include "heatwake/core/setup/setup_file.h"
#include "heatwake/core/support/words.h"

namespace heatwake {
namespace {

/// Messages state their facts first, and then advise with one of these.
constexpr auto adviceOpeners = std::to_array<std::string_view>(
    {"a fifth", "a longer", "add",       "check",    "compare", "copy", "decide", "export",
     "extend",  "give",     "heat more", "if",       "leave",   "look", "put",    "raise",
     "record",  "remove",   "repeat",    "resample", "see",     "set",  "shoot",  "start",
     "state",   "steady",   "to clear",  "use",      "write",   "--set"});

bool isAdvice(std::string_view clause) {
  const std::string lower = lowerCase(std::string(clause.substr(0, 16)));
  return std::ranges::any_of(
      adviceOpeners, [&](std::string_view opener) { return lower.starts_with(std::string(opener) + ' '); });
}

std::string withoutAdvice(std::string_view text) {
  std::string facts;
  while (!text.empty()) {
    const std::size_t stop = std::min(text.find(". "), text.size() - 1);
    std::string sentence(text.substr(0, stop + 1));
    text.remove_prefix(std::min(stop + 2, text.size()));
    if (!facts.empty() && isAdvice(sentence)) {
      continue;
    }
    for (std::size_t at = sentence.find_first_of(";:"); at != std::string::npos;
         at = sentence.find_first_of(";:", at + 1)) {
      if (at + 2 < sentence.size() && isAdvice(std::string_view(sentence).substr(at + 2))) {
        sentence = sentence.substr(0, at) + '.';
      }
    }
    facts += (facts.empty() ? "" : " ") + sentence;
  }
  return facts;
}

void replaceEach(std::string& text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), at == 0 ? asSentence(to).substr(0, to.size()) : to);
  }
}

}  // namespace

std::string forCustomer(const std::string& message) {
  // The longest first, since one key may begin another.
  static const std::vector<std::string> keys = [] {
    std::vector<std::string> all = setupKeys();
    std::erase_if(all, [](const std::string& key) { return key.find('.') == std::string::npos; });
    std::ranges::sort(all, std::greater(), &std::string::size);
    return all;
  }();
  std::string text = withoutAdvice(message);
  for (const std::string& key : keys) {
    if (text.find(key) != std::string::npos) {
      replaceEach(text, key, "the stated " + lowerCase(titleFromName(key.substr(key.rfind('.') + 1))));
    }
  }
  replaceEach(text, "--pixel-size", "a scale");
  return text;
}

std::vector<std::string> forCustomer(std::vector<std::string> messages) {
  std::ranges::for_each(messages, [](std::string& message) { message = forCustomer(message); });
  return messages;
}

}  // namespace heatwake
