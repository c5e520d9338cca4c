#pragma once

#include <concepts>
#include <memory>
#include <stdexcept>
#include <type_traits>
#include <utility>

namespace optcheck {

/// How one object holds another. A named object is borrowed and must outlive its holder; a
/// temporary is moved in; a shared_ptr is shared.
template <class Interface>
class Handle {
 public:
  Handle(const Interface& borrowed) : object_(std::shared_ptr<void>(), &borrowed) {}

  template <std::derived_from<Interface> Object>
  Handle(Object&& temporary)  // NOLINT(bugprone-forwarding-reference-overload): constrained
      : object_(moved_in(std::forward<Object>(temporary))) {}

  template <std::derived_from<Interface> Object>
  Handle(std::shared_ptr<Object> shared) : object_(std::move(shared)) {
    if (!object_) throw std::invalid_argument("Handle: shared = null, but it must hold an object");
  }

  template <std::derived_from<Interface> Object>
  Handle(const Handle<Object>& other) : object_(other.shared()) {}

  const Interface& operator*() const { return *object_; }
  const Interface* operator->() const { return object_.get(); }
  const std::shared_ptr<const Interface>& shared() const { return object_; }

 private:
  /// Where it can, it deletes through the interface: make_shared would compile a dozen functions
  /// for every class.
  template <class Object>
  static std::shared_ptr<const Interface> moved_in(Object&& temporary) {
    constexpr bool shares_itself = requires { temporary.weak_from_this(); };
    if constexpr (std::has_virtual_destructor_v<Interface> && !shares_itself) {
      const Interface* const object = new Object(std::forward<Object>(temporary));
      return std::shared_ptr<const Interface>(object);
    } else {
      return std::make_shared<Object>(std::forward<Object>(temporary));
    }
  }

  std::shared_ptr<const Interface> object_;
};

}  // namespace optcheck
