#include "heatwake/viewers/display/channel.h"

#include <algorithm>
#include <array>
#include <cctype>

#include "heatwake/filters/support/stacks.h"
#include "heatwake/io/result/wording.h"
#include "heatwake/viewers/display/timeline.h"

namespace heatwake::viewer {
namespace {

std::string inWords(const std::string& name) {
  std::string title = titleFromName(name);
  if (const std::array acronyms = {"tsr_", "ppt_", "pct_", "dac_"};
      std::ranges::count(acronyms, name.substr(0, 4)) > 0) {
    std::transform(title.begin(), title.begin() + 3, title.begin(),
                   [](unsigned char letter) { return std::toupper(letter); });
  }
  return title;
}

void joinSeries(Channel& channel, const std::string& name, const Map& map) {
  const std::size_t last = name.find_last_not_of("0123456789");
  const std::size_t digits = name.size() - last - 1;
  if (last != std::string::npos && last > 0 && name[last] == '_' && digits > 0 && digits < 6) {
    channel.series = inWords(name.substr(0, last));
    channel.number = std::stoi(name.substr(last + 1));
    channel.title = channel.quantity = map.title.empty() ? channel.title : map.title;
  }
}

std::string signalName(Dimension dimension) {
  return dimension == Dimension::temperature ? "Temperature" : "Signal";
}

std::optional<Channel> channelOf(const Stage& stage, const std::string& name, const Timeline& timeline) {
  const Workspace& workspace = *stage.after;
  Channel channel{.name = stage.step + "/" + name,
                  .title = inWords(name),
                  .quantity = inWords(name),
                  .product = workspace.products.at(name)};
  channel.isSigned = name.find("contrast") != std::string::npos || name == "significance";
  if (const auto* sequence = workspace.find<Sequence>(name)) {
    channel.title = "Raw frames";
    channel.quantity = signalName(sequence->info().dimension);
    channel.unit = displayUnit(sequence->info().dimension);
    channel.times = timeline.times;
  } else if (const auto* stack = workspace.find<Stack>(name)) {
    if (name == "stack") {
      channel.title = "Binned frames";
      channel.quantity = signalName(stack->dimension);
    }
    if (name.find(stage.step) == std::string::npos) {
      channel.title += ", after " + stage.step;
    }
    channel.unit = displayUnit(stack->dimension);
    std::ranges::transform(stack->bins, std::back_inserter(channel.times),
                           [&](const Bin& bin) { return timeline.origin + bin.time; });
  } else if (const auto* map = workspace.find<Map>(name)) {
    channel.unit = displayUnit(map->dimension);
    channel.isDepth = map->dimension == Dimension::length;
    joinSeries(channel, name, *map);
  } else if (workspace.find<Mask>(name) == nullptr) {
    return std::nullopt;
  }
  return channel;
}

}  // namespace

std::pair<int, int> Channel::size() const {
  if (const auto* sequence = std::get_if<SequencePtr>(&product)) {
    return {(*sequence)->info().width, (*sequence)->info().height};
  }
  const Image first = frame(0);
  return {first.width, first.height};
}

int Channel::frameAt(double time) const { return nearestIndex(times, time); }

Image Channel::frame(int index) const {
  Image image;
  if (const auto* sequence = std::get_if<SequencePtr>(&product)) {
    image = Image((*sequence)->info().width, (*sequence)->info().height);
    (*sequence)->read(index, image.pixels);
  } else if (const auto* stack = std::get_if<std::shared_ptr<const Stack>>(&product)) {
    image = frameOf(**stack, index);
  } else if (const auto* map = std::get_if<std::shared_ptr<const Map>>(&product)) {
    image = (*map)->image;
  } else {
    const Mask& mask = *std::get<std::shared_ptr<const Mask>>(product);
    image = Image(mask.width, mask.height);
    std::ranges::copy(mask.pixels, image.pixels.begin());
  }
  std::ranges::transform(image.pixels, image.pixels.begin(), unit);
  return image;
}

std::vector<Channel> channelsOf(const Analysis& analysis) {
  const Timeline timeline = timelineOf(analysis.workspace());
  std::vector<Channel> channels;
  std::map<std::string, int> uses;
  for (const Stage& stage : analysis.stages) {
    for (const Port& port : stage.outputs) {
      const auto product = stage.after->products.find(port.name);
      if (product == stage.after->products.end() ||
          std::ranges::count(channels, product->second, &Channel::product) > 0) {
        continue;
      }
      if (auto channel = channelOf(stage, port.name, timeline)) {
        // A decision mends a map in place, so that the list does not grow with each one.
        const auto mended = std::find_if(channels.rbegin(), channels.rend(), [&](const Channel& earlier) {
          return stage.step == "review" && earlier.name.ends_with('/' + port.name);
        });
        if (mended != channels.rend()) {
          channel->name = mended->name;
          *mended = std::move(*channel);
          continue;
        }
        // A step may be used more than once.
        if (const int use = ++uses[channel->name]; use > 1) {
          channel->name.insert(stage.step.size(), fmt::format(" {}", use));
          channel->title += fmt::format(" ({})", use);
          channel->series += channel->series.empty() ? "" : fmt::format(" ({})", use);
        }
        // A map that a later step refines must not pass for the result's.
        const auto* last = analysis.workspace().find<Map>(port.name);
        if (last != nullptr && last != stage.after->find<Map>(port.name) && channel->series.empty()) {
          channel->title += ", after " + stage.step;
        }
        channels.push_back(std::move(*channel));
      }
    }
  }
  return channels;
}

}  // namespace heatwake::viewer
