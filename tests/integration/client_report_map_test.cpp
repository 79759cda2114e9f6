// The controls of a report's map. A browser is slow to start, so each test takes many steps.
#include "client_report_fixture.h"

namespace apsp2::test {
namespace {

using testing::ElementsAre;
using testing::MatchesRegex;

using ClientReportMap = ClientReportInBrowser;

TEST_F(ClientReportMap, MarksOnlyTheVertexThatWasNamed) {
  report(
      "VALUES ('JFK', 'LAX'), ('LAX', 'SYD'), ('SYD', 'x7960'), ('LAX', 'ab'), ('LAX', 'AB'),"
      " ('SYD', repeat('long', 60))");
  open_report(R"(
      type("from", "JKF"); type("to", "SYD"); look("badStart");
      type("to", "SDY"); look("badBoth");
      type("from", " jfk "); look("badEnd");
      type("to", "x796"); look("part");
      press("#answer button"); look("offered");
      type("to", "Ab"); look("eitherCase");
      type("to", "AB"); look("oneCase");
      type("to", "long".repeat(60)); look("long");
      type("from", "JKF"); type("to", "SYD"); click("LAX"); look("mended");
      click("JFK"); look("anew");
      click("SYD"); look("clicked");)");
  EXPECT_EQ(seen("mapSpots"), "7");
  EXPECT_THAT(seen_list("badStart.lines"), ElementsAre("No vertex has the id JKF."));
  EXPECT_THAT(seen_list("badBoth.lines"),
              ElementsAre("No vertex has the id JKF.", "No vertex has the id SDY."));
  EXPECT_EQ(seen("badBoth.marks"), "0");
  EXPECT_THAT(seen_list("badEnd.lines"), ElementsAre("No vertex has the id SDY."));
  EXPECT_EQ(seen("part.answer"), "No vertex has the id x796. Similar ids: x7960");
  EXPECT_THAT(seen_list("part.fields"), ElementsAre("JFK", "x796"));
  EXPECT_EQ(seen("offered.steps"), "JFK → LAX → SYD → x7960");
  EXPECT_EQ(seen("eitherCase.answer"), "No vertex has the id Ab. Similar ids: AB ab");
  EXPECT_EQ(seen("oneCase.steps"), "JFK → LAX → AB");
  EXPECT_EQ(seen("long.legs"), "3");
  EXPECT_EQ(seen("mended.answer"), "1 hop from LAX to SYD");
  EXPECT_THAT(seen_list("anew.fields"), ElementsAre("JFK", ""));
  EXPECT_EQ(seen("clicked.answer"), "2 hops from JFK to SYD");
}

TEST_F(ClientReportMap, SaysThatAThinnedMapLeavesVerticesOut) {
  // 7960 is the most central, so it is drawn.
  report("SELECT 7960, i FROM generate_series(1, 999) i", "", {"--map-vertices", "20"});
  open_report(R"(type("from", "796"); look("missing"); type("from", "7960"); look("found");)");
  ASSERT_THAT(seen_list("dots"), testing::Not(testing::Contains("796")));
  EXPECT_THAT(seen("missing.answer"), MatchesRegex("796 is not on the map, which leaves out " +
                                                   std::to_string(1000 - seen_list("dots").size()) +
                                                   " of the 1,000 vertices.*Similar ids: 7960"));
  EXPECT_EQ(seen("missing.marks"), "0");
  EXPECT_EQ(seen("found.answer"), "7960 is marked.");
  EXPECT_THAT(seen_list("found.fields"), ElementsAre("7960"));
}

TEST_F(ClientReportMap, ShowsARouteWithItsEndsAndKeepsItThroughADoubleClick) {
  report("SELECT i, i + 1 FROM generate_series(1, 399) i");
  open_report(R"(
      look("bare"); doubleClick("200"); look("zoomedBare");
      type("from", "1"); doubleClick("3"); look("zoomedOne");
      type("to", "400"); look("there", "200");
      doubleClick("200"); look("zoomed", "200");
      scrollAnswer(); type("to", "390"); look("next");
      type("from", "400"); type("to", "1"); look("back");
      type("to", "399"); press("#whole"); look("close");)");
  // With so many distances, a bar of the histogram holds several.
  EXPECT_EQ(seen("pairsInBars"), std::to_string(400 * 399));
  EXPECT_THAT(seen_list("zoomedBare.fields"), ElementsAre("", ""));
  EXPECT_THAT(seen_list("zoomedOne.fields"), ElementsAre("1", ""));

  EXPECT_EQ(seen("there.mapTop"), seen("bare.mapTop"));
  EXPECT_EQ(seen("there.start"), "ring on 1, Start: 1");
  EXPECT_EQ(seen("there.end"), "square on 400, End: 400");
  EXPECT_EQ(seen("there.arrowsLeadOn"), "true");
  EXPECT_EQ(seen("back.start"), "ring on 400, Start: 400");
  EXPECT_EQ(seen("back.end"), "square on 1, End: 1");
  EXPECT_EQ(seen("back.arrowsLeadOn"), "true");
  EXPECT_EQ(seen("close.start"), "ring on 400, Start: 400");
  EXPECT_EQ(seen("close.end"), "square on 399, End: 399");

  EXPECT_EQ(seen("zoomed.zoom"), "2");
  EXPECT_NEAR(std::stod(seen("zoomed.across")), std::stod(seen("there.across")), 1);
  EXPECT_EQ(seen("zoomed.legs"), "399");
  EXPECT_EQ(seen("zoomed.answer"), "399 hops from 1 to 400");

  EXPECT_EQ(seen("next.answer"), "389 hops from 1 to 390");
  EXPECT_EQ(seen("next.isScrolled"), "false");
}

TEST_F(ClientReportMap, ZoomsOnWhatIsMarkedAndBetweenTwoFingers) {
  report(
      "SELECT i, i + 1 FROM generate_series(0, 399) i WHERE i % 20 < 19 UNION ALL "
      "SELECT i, i + 20 FROM generate_series(0, 379) i");
  open_report(R"(
      look("whole", "210"); pinch("210", 20, 60); look("spread", "210");
      drag(-100); look("dragged", "210");
      pinch("210", 60, 40); look("pinched");
      press("#whole"); look("reset"); press("#closer"); look("closer");
      type("from", "0"); press("#whole"); press("#closer", 5); look("corner", "0");
      drag(3000); look("away", "0"); press("#closer"); look("stillAway", "0");
      type("to", "2"); press("#whole"); press("#closer", 2); look("route");
      press("#closer", 4); look("deep", "1");)");
  const auto across = [&](const std::string& look) { return std::stod(seen(look + ".across")); };
  EXPECT_EQ(seen("whole.touchAction"), "pan-x pan-y");
  EXPECT_EQ(seen("spread.touchAction"), "none");
  EXPECT_EQ(seen("spread.zoom"), "3");
  EXPECT_NEAR(across("spread"), across("whole"), 1);
  EXPECT_EQ(seen("dragged.zoom"), "3");
  EXPECT_NEAR(across("dragged"), across("spread") - 100, 1);
  EXPECT_EQ(seen("pinched.zoom"), "2");
  EXPECT_EQ(seen("reset.zoom"), "1");
  EXPECT_EQ(seen("closer.zoom"), "2");

  EXPECT_EQ(seen("corner.zoom"), "32");
  EXPECT_EQ(seen("corner.isInView"), "true");
  EXPECT_EQ(seen("away.isInView"), "false");
  EXPECT_EQ(seen("stillAway.isInView"), "false");
  EXPECT_EQ(seen("route.start"), "ring on 0, Start: 0");
  EXPECT_EQ(seen("route.end"), "square on 2, End: 2");
  EXPECT_EQ(seen("deep.zoom"), "60");
  EXPECT_EQ(seen("deep.isInView"), "true");
}

}  // namespace
}  // namespace apsp2::test
