// SPDX-License-Identifier: GPL-2.0-only

#ifndef CELL_FREE_TEST_SUPPORT_H
#define CELL_FREE_TEST_SUPPORT_H

#include "../examples/programs/support/cell-free-program.h"
#include "../model/base/cell-free-random.h"

#include "ns3/cell-free-solver.h"
#include "ns3/test.h"

#include <functional>

namespace ns3::cellfree
{

/// A suite to which CELL_FREE_TEST adds cases. Each file has one, named g_suite.
class Suite : public TestSuite
{
  public:
    using TestSuite::TestSuite;

    bool Add(TestCase* test)
    {
        AddTestCase(test);
        return true;
    }
};

/// A case that leaves the simulator and the attribute defaults as it found them.
class Case : public TestCase
{
  protected:
    using TestCase::TestCase;

    /// Writes a file into the case's own folder. @return its path
    std::string WriteFile(const std::string& name, const std::string& bytes);

    /// A path in the case's own folder.
    std::string GetPath(const std::string& name);

  private:
    void DoTeardown() override;
};

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is the name of a class
/// Defines a test case; its body follows.
#define CELL_FREE_TEST(name)                                                                       \
    class name : public Case                                                                       \
    {                                                                                              \
      public:                                                                                      \
        name()                                                                                     \
            : Case(#name)                                                                          \
        {                                                                                          \
        }                                                                                          \
                                                                                                   \
      private:                                                                                     \
        void DoRun() override;                                                                     \
    };                                                                                             \
    [[maybe_unused]] const bool g_has##name = g_suite.Add(new name);                               \
    void name::DoRun()
// NOLINTEND(bugprone-macro-parentheses)

/// Expects a value within a relative tolerance.
#define EXPECT_CLOSE(actual, expected, tolerance, message)                                         \
    NS_TEST_EXPECT_MSG_EQ_TOL((actual), (expected), (tolerance)*std::abs(expected), message)

/// Expects a statement to be refused with a message that holds the fragment.
#define EXPECT_REFUSAL(statement, fragment)                                                        \
    do                                                                                             \
    {                                                                                              \
        const std::string refusal = GetRefusal([&] { statement; });                                \
        NS_TEST_EXPECT_MSG_NE(refusal.find(fragment),                                              \
                              std::string::npos,                                                   \
                              "expected '" << (fragment) << "' in '" << refusal << "'");           \
    } while (false)

/// The message with which an action is refused, or "accepted".
std::string GetRefusal(const std::function<void()>& action);

/// A path under test/cases.
std::string GetCasePath(const std::string& name);

/// A column of a CSV file.
RealVector ReadColumn(const std::string& path, const std::string& name);

std::string ReadBytes(const std::string& path);

/// What cell-free-solve works out for these flags.
struct Solved
{
    Problem problem;
    Solution solution;
};

Solved SolveWithFlags(const Arguments& arguments);

/// The flags of a folder under test/cases, with its gains and, unless told not to, its allocation.
Arguments GetCaseFlags(const std::string& name, const std::string& out, bool withAllocation = true);

/// Gains spread evenly in dB from -135 to -95, with round-robin pilots.
Snapshot MakeRandomSnapshot(SplitMix& random,
                            uint32_t aps,
                            uint32_t users,
                            uint32_t pilots,
                            const std::string& adcs);

/// Random powers and antennas on all pairs, and random weights if asked.
Allocation MakeRandomAllocation(SplitMix& random, const Snapshot& snapshot, bool weighted);

/// A random drop at the defaults, with round-robin pilots.
Snapshot MakeDrop(uint32_t index, uint32_t aps, uint32_t users);

} // namespace ns3::cellfree

#endif // CELL_FREE_TEST_SUPPORT_H
