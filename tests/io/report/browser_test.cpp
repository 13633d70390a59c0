#include "io/report/browser.h"

#include <gmock/gmock.h>

#include "io/report/reported.h"

namespace heatwake::testing {
namespace {

using ::testing::HasSubstr;
using ::testing::IsEmpty;

class ReportInBrowser : public ::testing::Test {
 protected:
  /// Of the sample's depth map, by where the browser has put its picture.
  Browser::Json placeOfPixel(int x, int y) {
    browser.evaluate("document.querySelector('figure').scrollIntoView({block: 'nearest'})");

    return browser.evaluate(
        fmt::format("(box => [box.x + box.width * {} / 32, box.y + box.height * {} / 20])"
                    "(document.querySelector('figure svg image').getBoundingClientRect())",
                    x + 0.5, y + 0.5));
  }

  void expectClickToLeadToFlaw() {
    for (const char* type : {"mousePressed", "mouseReleased"}) {
      browser.mouse(type, placeOfPixel(27, 13));
    }
    EXPECT_EQ(browser.evaluate("document.querySelector(':target').textContent"), "Indication 2: cold spot");
  }

  Browser browser;
};

TEST_F(ReportInBrowser, ReadsTheDepthOutLeadsToAFlawAndFetchesNothing) {
  const Reported report(sampleWorkspace());
  browser.open(report.folder() / "report.html");
  const std::string readout = "document.querySelector('output').textContent";
  browser.mouse("mouseMoved", placeOfPixel(10, 7));
  EXPECT_EQ(browser.evaluate(readout), "Depth 1.25 mm at x 5.0, y 3.5 mm");
  browser.mouse("mouseMoved", placeOfPixel(11, 7));
  EXPECT_EQ(browser.evaluate(readout), "No depth at x 5.5, y 3.5 mm");
  expectClickToLeadToFlaw();

  EXPECT_THAT(browser.eventsOf("Log.entryAdded"), IsEmpty());
  EXPECT_THAT(browser.eventsOf("Runtime.exceptionThrown"), IsEmpty());
  ASSERT_FALSE(browser.eventsOf("Network.requestWillBeSent").empty());
  for (const auto& event : browser.eventsOf("Network.requestWillBeSent")) {
    const std::string address = event["request"]["url"];
    EXPECT_TRUE(address.starts_with("data:") || address.ends_with("/report.html")) << address;
  }
}

TEST_F(ReportInBrowser, IsCompleteWithoutScriptsAndFitsLongNames) {
  Job job = sampleJob();
  const std::string title = "<img src=x onerror=alert(1)>" + std::string(300, 'W');
  job.setup.given["report.title"] = job.setup.given["report.part"] = title;
  const Reported report(sampleWorkspace(), job);
  browser.open(report.folder() / "report.html");
  const std::string text = browser.evaluate("document.body.innerText");
  EXPECT_EQ(browser.evaluate("document.querySelector('h1').textContent"), title);
  EXPECT_EQ(browser.evaluate("document.documentElement.scrollWidth <= innerWidth"), true);

  browser.send("Emulation.setScriptExecutionDisabled", {{"value", true}});
  browser.open(report.folder() / "report.html");
  EXPECT_EQ(browser.evaluate("document.querySelectorAll('output').length"), 0);
  EXPECT_EQ(browser.evaluate("document.body.innerText"), text);
  EXPECT_THAT(text, HasSubstr("3.19 ± 0.08"));
  expectClickToLeadToFlaw();
}

}  // namespace
}  // namespace heatwake::testing
