#include "heatwake/io/formats/nrrd.h"

#include "recordings.h"

namespace heatwake::testing {
namespace {

class Nrrd : public FormatTest {
 protected:
  void save(const std::string& fields, const std::string& data, std::string_view sizes = "21 18 5") {
    put(fmt::format("NRRD0004\n# a comment\ntype: unsigned short\ndimension: 3\nsizes: {}\n{}\n\n", sizes,
                    fields) +
        data);
  }

  SequencePtr open(const heatwake::Setup& setup = {}) { return openNrrd(file, setup); }

  const std::string raw = "endian: little\nencoding: raw";
  const std::string gzip = "endian: little\nencoding: gzip";
  const std::string samples = bytesOf(cube<std::uint16_t>());
};

TEST_F(Nrrd, ReadsRawAndGzipInEitherByteOrder) {
  save(raw, samples);
  EXPECT_TRUE(isNrrd(file, contentOf(file)));
  expectCube(open());
  save("endian: big\nencoding: gz", gzipped(bytesOf(cube<std::uint16_t>(), std::endian::big)));
  expectCube(open());
  save(gzip, gzipped(samples.substr(0, 1001)) + gzipped(samples.substr(1001)));
  expectCube(open());
}

TEST_F(Nrrd, FollowsADetachedHeaderAndItsSkips) {
  folder.write("data/a b.raw", "title\nxyz" + samples);
  save(raw + "\nline skip: 1\nbyte skip: 3\ndata file: data/a b.raw", "");
  expectCube(open());
  save(raw + "\nbyte skip: -1\ndata file: data/a b.raw", "");
  expectCube(open());
  folder.write("a.gz", gzipped("xyz" + samples));
  save(gzip + "\nbyte skip: 3\ndata file: a.gz", "");
  expectCube(open());
}

TEST_F(Nrrd, FindsTimeFirstByItsKindOrByTheSetup) {
  const std::string curves = bytesOf(cube<std::uint16_t>("yxt"));
  save(gzip + "\nkinds: time domain domain", gzipped(curves), "5 21 18");
  expectCube(open());
  save(raw, curves, "5 21 18");
  expectCube(open(withTime(TimeAxis::first)));
}

TEST_F(Nrrd, TakesScalesOnlyWithTheirUnits) {
  save(raw + "\nspacings: 0.5 0.5 250\nunits: \"mm\" \"mm\" \"ms\"\nsample units: Celsius", samples);
  EXPECT_EQ(open()->info().pixelSize, 0.5e-3);
  EXPECT_THAT(open()->info().times, ::testing::ElementsAre(0, 0.25, 0.5, 0.75, 1));
  EXPECT_FLOAT_EQ(frameOf(*open(), 1)[0], 273.15 + 31);
  save(raw + "\nspace dimension: 2\nspace directions: (0,2) (-2,0) none\nspace units: \"cm\" \"cm\"",
       samples);
  EXPECT_EQ(open()->info().pixelSize, 0.02);
  save(raw + "\nspacings: 1 1 1", samples);
  EXPECT_FALSE(open()->info().pixelSize);
  EXPECT_TRUE(open()->info().times.empty());
}

TEST_F(Nrrd, ReadsVersionOneOfOurKeysAndNoLaterOne) {
  save(raw + "\nheatwake_version:=1\ntimes_s:=0 1 2 4 8", samples);
  EXPECT_THAT(open()->info().times, ::testing::ElementsAre(0, 1, 2, 4, 8));
  save(raw + "\nheatwake_version:=2", samples);
  EXPECT_THAT([&] { open(); }, isRefusedWith("newer heatwake"));
}

TEST_F(Nrrd, KeepsTheWholeFramesOfACutFile) {
  for (const bool packed : {false, true}) {
    save(packed ? gzip : raw, packed ? gzipped(samples, Z_NO_COMPRESSION) : samples);
    cutOff(100);
    expectCube(open(), 4);
    EXPECT_THAT(open()->info().warnings, warnsOf("first 4 of its 5"));
  }
}

TEST_F(Nrrd, NoticesAChangedValueByTheChecksum) {
  save(gzip, gzipped(samples, Z_NO_COMPRESSION));
  spoil(file_size(file) - 1000);
  EXPECT_THAT([&] { allOf(*open()); }, isRefusedWith("incorrect data check"));
}

TEST_F(Nrrd, RefusesWhatItCannotRead) {
  const std::vector<std::array<std::string, 3>> cases = {
      {raw + "\ndata file: gone.raw", "21 18 5", "gone.raw, which is missing"},
      {raw + "\ndata file: slice%03d.raw 1 5 1", "21 18 5", "several files"},
      {raw + "\rdata file: -", "21 18 5", "several files or none"},
      {raw + std::string("\n# \0", 4), "21 18 5", "not text"},
      {raw + "\nkinds: RGB-color domain domain", "3 21 18", "RGB-color"},
      {"encoding: ascii", "21 18 5", "raw or plain gzip"},
      {"encoding: raw", "21 18 5", "endian"},
      {gzip, "8000 8000 100000", "not one of them is whole"}};
  for (const auto& item : cases) {
    save(item[0], gzipped(samples), item[1]);
    EXPECT_THAT([&] { open(); }, isRefusedWith(item[2]));
  }
}

TEST_F(Nrrd, AQuotedUnitAndTheRangeBeforeQuantisingAreApplied) {
  save(raw + "\nsample units: \"degC\"\nold min: 10\nold max: 65546", samples);
  EXPECT_EQ(open()->info().dimension, Dimension::temperature);
  EXPECT_FLOAT_EQ(frameOf(*open(), 0)[1], 273.15 + 10 + 3.5);
}

}  // namespace
}  // namespace heatwake::testing
