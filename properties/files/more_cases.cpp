#include "properties/files/more_cases.hpp"

namespace optcheck::properties::detail::thm {

namespace {

constexpr const char* body_field = "this case is";
constexpr std::string_view by_hand = "planted";

template <class T>
Body::In<T> either(Body::In<T> more, Body::In<T> stated) {
  return [more = std::move(more), stated = std::move(stated)](Given<T>& given, Check<T>& check) {
    (given.choice(body_field, {by_hand, "as stated"}) == by_hand ? more : stated)(given, check);
  };
}

std::vector<Instance> as_stated(std::vector<Instance> suspects) {
  for (Instance& suspect : suspects) suspect.set({body_field, {1}});
  return suspects;
}

}  // namespace

Claim with_more_cases(Claim stated, const Body& more) {
  const std::shared_ptr<const Body> own = stated.body;
  Body both = *own;
  both.in_double = either(more.in_double, own->in_double);
  both.in_high_precision = either(more.in_high_precision, own->in_high_precision);
  both.suspects = [own] { return as_stated(own->suspects()); };
  both.outlook = [own](double reached) {
    Body::Outlook outlook = own->outlook(reached);
    outlook.suspects = as_stated(std::move(outlook.suspects));
    return outlook;
  };
  stated.body = std::make_shared<Body>(std::move(both));
  return stated;
}

}  // namespace optcheck::properties::detail::thm
