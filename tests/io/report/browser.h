#pragma once

#include <array>
#include <csignal>

#include <fcntl.h>
#include <nlohmann/json.hpp>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include "support/scratch_folder.h"
#include "support/tool.h"

namespace heatwake::testing {

/// One tab of headless Chromium, driven by the DevTools protocol through two pipes.
class Browser {
 public:
  using Json = nlohmann::json;

  Browser() {
    std::vector<std::string> words = {"chromium",
                                      "--headless",
                                      "--disable-gpu",
                                      "--disable-quic",
                                      "--no-first-run",
                                      "--disable-background-networking",
                                      "--disable-component-update",
                                      "--disable-sync",
                                      "--disable-dev-shm-usage",
                                      "--log-level=3",
                                      "--host-resolver-rules=MAP * ~NOTFOUND",
                                      "--remote-debugging-pipe",
                                      "--window-size=1000,1400",
                                      "--user-data-dir=" + profile_.path().string()};
    if (geteuid() == 0) {
      words.emplace_back("--no-sandbox");  // without which it does not start as root
    }
    if (pipe2(commands_.data(), O_CLOEXEC) != 0 || pipe2(answers_.data(), O_CLOEXEC) != 0) {
      throw std::runtime_error("no pipe");
    }
    process_ = startTool(words, {{3, commands_[0]}, {4, answers_[1]}});
    close(commands_[0]);
    close(answers_[1]);
    const Json tab = send("Target.createTarget", {{"url", "about:blank"}}).at("targetId");
    tab_ = send("Target.attachToTarget", {{"targetId", tab}, {"flatten", true}}).at("sessionId");
    for (const char* domain : {"Page", "Network", "Log", "Runtime"}) {
      send(std::string(domain) + ".enable");
    }
  }

  ~Browser() {
    close(commands_[1]);  // which ends it
    waitpid(process_, nullptr, 0);
    close(answers_[0]);
  }

  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;

  Json send(const std::string& method, const Json& parameters = Json::object()) {
    Json command{{"id", ++count_}, {"method", method}, {"params", parameters}};
    if (!tab_.empty()) {
      command["sessionId"] = tab_;
    }
    const std::string text = command.dump() + '\0';
    if (write(commands_[1], text.data(), text.size()) != std::ssize(text)) {
      throw std::runtime_error("Chromium takes no commands");
    }
    Json answer;
    while ((answer = receive()).value("id", 0) != count_) {
    }
    return answer.at("result");
  }

  void open(const std::filesystem::path& file) {
    events_.clear();
    send("Page.navigate", {{"url", "file://" + file.string()}});
    while (eventsOf("Page.loadEventFired").empty()) {
      receive();
    }
  }

  Json evaluate(const std::string& expression) {
    Json answer = send("Runtime.evaluate", {{"expression", expression}, {"returnByValue", true}});
    return answer.contains("exceptionDetails") ? answer : answer["result"]["value"];
  }

  /// `type` is "mouseMoved", "mousePressed" or "mouseReleased", and `place` is [x, y] in the window.
  void mouse(const std::string& type, const Json& place) {
    send("Input.dispatchMouseEvent", {{"type", type},
                                      {"x", place.at(0)},
                                      {"y", place.at(1)},
                                      {"button", type == "mouseMoved" ? "none" : "left"},
                                      {"clickCount", 1}});
  }

  /// Their parameters, since the page was opened.
  std::vector<Json> eventsOf(const std::string& method) { return events_[method]; }

 private:
  Json receive() {
    while (unread_.find('\0') == std::string::npos) {
      std::array<char, 65536> block{};
      pollfd readable{answers_[0], POLLIN, 0};
      const ssize_t count =
          poll(&readable, 1, 120'000) > 0 ? read(answers_[0], block.data(), block.size()) : 0;
      if (count <= 0) {
        kill(process_, SIGKILL);
        throw std::runtime_error("Chromium does not answer");
      }
      unread_.append(block.data(), count);
    }
    const std::size_t end = unread_.find('\0');
    Json message = Json::parse(unread_.substr(0, end));
    unread_.erase(0, end + 1);
    if (message.contains("method")) {
      events_[message["method"]].push_back(message["params"]);
    }
    return message;
  }

  ScratchFolder profile_;
  std::array<int, 2> commands_{};
  std::array<int, 2> answers_{};
  pid_t process_ = 0;
  std::string tab_;
  int count_ = 0;
  std::string unread_;
  std::map<std::string, std::vector<Json>> events_;
};

}  // namespace heatwake::testing
