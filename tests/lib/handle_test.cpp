#include "tests/lib/support.hpp"

namespace optcheck::tests {

namespace {

struct Plain {};
struct Virtual {
  virtual ~Virtual() = default;
};

/// Holds a share of a token for as long as it lives.
template <class Base>
struct Holder : Base {
  explicit Holder(std::shared_ptr<int> held) : token(std::move(held)) {}
  std::shared_ptr<int> token;
};

struct SelfAware : Virtual, std::enable_shared_from_this<SelfAware> {};

template <class Base>
void check_lifetime() {
  const auto token = std::make_shared<int>();
  std::optional<Handle<Base>> first = Handle<Base>(Holder<Base>(token));
  std::optional<Handle<Base>> second = first;
  first.reset();
  CHECK(token.use_count() == 2);
  second.reset();
  CHECK(token.use_count() == 1);
}

}  // namespace

TEST_CASE("a temporary lives as long as the last handle on it") {
  check_lifetime<Plain>();
  check_lifetime<Virtual>();
}

TEST_CASE("a temporary that shares itself can do so from a handle") {
  const Handle<Virtual> handle = SelfAware();
  CHECK(dynamic_cast<const SelfAware&>(*handle).shared_from_this().get() == &*handle);
}

}  // namespace optcheck::tests
