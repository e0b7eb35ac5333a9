// Which last goals keep a frame that names their rule.
//
// A rule that has reached its last goal has left the engine, so an error in that goal can be traced to the rule only if
// Prolog keeps a frame for it. But a loop through rules and predicates has to run in constant space. So only a few
// such frames are ever on the stack. The deepest of them stands for all the last goals that run inside it.
#pragma once

#include "code/program.h"
#include "swipl/prolog.h"

#include <boost/container/static_vector.hpp>

namespace chrx {

class LastGoals {
public:
    // Gives the rule's number if the goal keeps a frame, `deepest` for the deepest frame, and otherwise `none`.
    // A term reference is a place on Prolog's stack, so a frame that was kept at or above this one has gone.
    // False for `none`. The rule is 0 or less if the goal is not that of a user's rule.
    bool put_frame(term_t frame, Atom program, std::int64_t rule) {
        static const atom_t none = PL_new_atom("none");
        static const atom_t deepest = PL_new_atom("deepest");
        while (!heights_.empty() && heights_.back() >= frame) {
            heights_.pop_back();
        }
        if (rule > 0) {
            latest_program = program;
            latest_rule = rule;
        }
        if (heights_.size() == most_frames) {
            check(PL_put_atom(frame, none));
            return false;
        }
        heights_.push_back(frame);
        check(heights_.size() == most_frames ? PL_put_atom(frame, deepest) : PL_put_int64(frame, rule));
        return true;
    }

    Atom latest_program{};
    std::int64_t latest_rule = 0;

private:
    static constexpr std::size_t most_frames = 8;

    boost::container::static_vector<term_t, most_frames> heights_;
};

} // namespace chrx
