#include "swipl/prolog.h"

#include "swipl/cpp_interface.h"

#include <exception>

namespace chrx {

void unwind_to_prolog() {
    throw PlFail();
}

void pass_exception_to_prolog() {
    try {
        throw;
    } catch (const PlFail&) {
        return;
    } catch (PlException& error) {
        error.plThrow();
    } catch (const std::exception&) {
        if (PL_exception(nullptr) == 0) {
            static_cast<void>(PL_resource_error("memory"));
        }
    }
}

void raise_error(const char* name, std::initializer_list<term_t> arguments) {
    const term_t detail = PL_new_term_ref();
    const term_t error = PL_new_term_ref();
    bool built = error != 0 && PL_unify_functor(detail, functor_named(name, arguments.size()));
    std::size_t position = 0;
    for (const term_t argument : arguments) {
        built = built && PL_unify_arg(++position, detail, argument);
    }
    if (built &&
        PL_unify_term(error, PL_FUNCTOR_CHARS, "error", 2, PL_FUNCTOR_CHARS, "chrx", 1, PL_TERM, detail, PL_VARIABLE)) {
        PL_raise_exception(error);
    }
    unwind_to_prolog();
}

} // namespace chrx
