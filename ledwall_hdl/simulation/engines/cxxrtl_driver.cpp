// Runs a Harness (see harness.py) compiled by CXXRTL, with no Python in the loop. This text is
// put after the design's, and after OUTPUTS, the list of the output groups' words. If one pass over
// the design settles it, CLOCKS_FALL is defined too, and makes it see its clocks as having been low.
//
//     model [HALF_PERIOD_PS VCD]
//
// Each line of "clocks limit" on standard input runs the design on, from the state that it is in.
// Files in the working directory, all of 32-bit words in the machine's byte order:
//     beats      in   payloads of the pixel stream
//     changes    in   a clock, then the words of `inputs` from that clock on
//     feed       in   a clock, then the word of `feed` for an edge of `feed_clock` in it
//     records    out  clock, word, value: each change of a word of the outputs
// Standard output gets lines of "clock taken fed ended", the last of them for the end of a run.

#include <cstdint>
#include <cstdio>
#include <fstream>
#include <iostream>
#include <string>
#include <vector>

#ifdef WITH_VCD
#include <cxxrtl/cxxrtl_vcd.h>
#endif

// CXXRTL makes a port a wire if it is a register's output, and otherwise a value.
template <size_t Bits> static cxxrtl::value<Bits> &now(cxxrtl::value<Bits> &port) { return port; }
template <size_t Bits> static cxxrtl::value<Bits> &now(cxxrtl::wire<Bits> &port) { return port.curr; }

struct Words {
    const uint32_t *first;
    size_t count;
};
template <class Port> static Words words(Port &port) { return {now(port).data, now(port).chunks}; }

static std::vector<uint32_t> read_words(const char *name) {
    std::ifstream file(name, std::ios::binary | std::ios::ate);
    std::vector<uint32_t> words(size_t(file.tellg()) / sizeof(uint32_t));
    file.seekg(0).read(reinterpret_cast<char *>(words.data()), words.size() * sizeof(uint32_t));
    return words;
}

static cxxrtl_design::p_top top;

// A rising edge of either clock or of both is `before_edge`, after which the outputs are those of
// the cycle that it ends, and then `edge`.
#ifdef CLOCKS_FALL
static inline void before_edge(bool core, bool feed) {
    top.p_clk.set(core);
    top.p_feed__clock.set(feed);
    CLOCKS_FALL;
    top.p_top::eval(nullptr);
}
// Inlined, as nobody asks what changed, it is half the work.
__attribute__((flatten, noinline)) static void edge(bool, bool) {
    cxxrtl::observer nobody;
    top.commit(nobody);
}
#else
static void before_edge(bool, bool) {
    top.p_clk.set(false);
    top.p_feed__clock.set(false);
    top.step();
}
static void edge(bool core, bool feed) {
    top.p_clk.set(core);
    top.p_feed__clock.set(feed);
    top.step();
}
#endif

// In a copy of its own, the compiler can leave out all the logic of a second clock that stands still.
#ifdef IDLE_COPY
__attribute__((flatten, noinline))
#endif
static void before_lone_edge() { before_edge(true, false); }

int main(int, char **argv) {
    std::vector<const uint32_t *> outputs;
    for (Words group : {OUTPUTS})
        for (size_t word = 0; word < group.count; word++) outputs.push_back(group.first + word);

#ifdef WITH_VCD
    const uint64_t half_period = std::stoull(argv[1]);
    std::ofstream waves(argv[2]);
    cxxrtl::debug_items items;
    top.debug_info(&items, nullptr, "top ");
    cxxrtl::vcd_writer vcd;
    vcd.timescale(1, "ps");
    vcd.add_without_memories(items);
    auto dump = [&](uint64_t half_clock) {
        vcd.sample(half_clock * half_period);
        waves << vcd.buffer;
        vcd.buffer.clear();
    };
#else
    auto dump = [](uint64_t) {};
#endif

    for (uint64_t clocks, limit; std::cin >> clocks >> limit;) {
        const std::vector<uint32_t> beats = read_words("beats"), changes = read_words("changes");
        const std::vector<uint32_t> feed = read_words("feed");
        uint64_t end = beats.empty() ? clocks : limit;
        long long fed = beats.empty() ? 0 : -1;
        size_t taken = 0, change = 0, word = 0;
        std::vector<uint32_t> recorded(outputs.size());
        std::ofstream records("records", std::ios::binary);

        for (uint64_t clock = 0; clock < end; clock++) {
            if (clock % 16384 == 0) {
                std::printf("%llu %zu %lld 0\n", (unsigned long long)clock, taken, fed);
                std::fflush(stdout);
            }
            if (change < changes.size() && changes[change] == clock) {
                change++;
                for (uint32_t &part : top.p_inputs.data) part = changes[change++];
                before_edge(false, false);  // an asynchronous reset does not wait for the clock
                edge(false, false);
            }
            top.p_valid.set(fed < 0);
            if (fed < 0) top.p_payload.set(beats[taken]);
            // The last edge of the second clock is made with the first's, which saves a step.
            bool feeding = false;
            for (; word < feed.size() && feed[word] == clock; word += 2) {
                if (feeding) {
                    before_edge(false, true);
                    edge(false, true);
                }
                top.p_feed.set(feed[word + 1]);
                feeding = true;
            }
            feeding ? before_edge(true, true) : before_lone_edge();
            dump(2 * clock);

            for (uint32_t output = 0; output < outputs.size(); output++) {
                const uint32_t record[] = {uint32_t(clock), output, *outputs[output]};
                if (record[2] == recorded[output]) continue;
                recorded[output] = record[2];
                records.write(reinterpret_cast<const char *>(record), sizeof record);
            }
            if (fed < 0 && now(top.p_ready).data[0] && ++taken == beats.size()) {
                fed = clock + 1;
                end = fed + clocks;
            }

            edge(true, feeding);
#ifdef WITH_VCD
            top.step();  // lets the logic behind the registers settle before it is drawn
#endif
            dump(2 * clock + 1);
        }
        records.close();
#ifdef WITH_VCD
        if (!waves.flush()) return 1;
#endif
        if (!records) return 1;
        std::printf("%llu %zu %lld 1\n", (unsigned long long)end, taken, fed);
        std::fflush(stdout);
    }
}
