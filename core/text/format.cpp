#include "core/text/format.hpp"

#include <fmt/format-inl.h>

// fmt's header declares these instances as extern.
template auto fmt::detail::thousands_sep_impl<char>(locale_ref) -> thousands_sep_result<char>;
template auto fmt::detail::decimal_point_impl<char>(locale_ref) -> char;
