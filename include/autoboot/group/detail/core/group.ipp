#pragma once

#include <algorithm>
#include <cstdlib>

#include <autoboot/group/detail/core/names.hpp>
#include <autoboot/group/group.hpp>
#include <autoboot/group/model.hpp>
#include <autoboot/numeric/error.hpp>

namespace autoboot {

AUTOBOOT_INLINE Group::Group(std::shared_ptr<const GroupModel> model) : model_(std::move(model)) {
  if (model_ == nullptr) detail::fail("a Group needs a model, and was given a null pointer");
}

AUTOBOOT_INLINE const std::string& Group::name() const { return model_->name(); }

AUTOBOOT_INLINE const std::string& Group::tex() const { return model_->tex(); }

AUTOBOOT_INLINE Irrep Group::singlet() const { return {*this, model_->singlet()}; }

AUTOBOOT_INLINE Irrep Group::irrep(std::string_view name) const {
  const std::string plain = detail::plain_name(name);
  if (plain == "singlet" || plain == "trivial") return singlet();
  const std::optional<IrrepLabel> label = model_->parse(name);
  if (!label) {
    detail::fail("{} has no irrep \"{:.80}\"; its irreps are singlet, {}", model_->name(), name, model_->irrep_names());
  }
  Irrep found(*this, *label);
  if (found.dimension() > detail::max_named_dimension) {
    detail::fail("the irrep \"{:.80}\" of {} is too large: its dimension is above the limit of {}", name,
                 model_->name(), detail::max_named_dimension);
  }
  return found;
}

AUTOBOOT_INLINE std::vector<Irrep> Group::irreps(int count) const {
  std::vector<Irrep> list;
  for (IrrepLabel& label : model_->irreps(std::max(count, 0))) list.emplace_back(*this, std::move(label));
  std::erase_if(list, [](const Irrep& irrep) { return irrep.dimension() > detail::max_named_dimension; });
  return list;
}

AUTOBOOT_INLINE Irrep::Irrep(Group group, IrrepLabel label)
    : group_(std::move(group)), label_(std::move(label)), dimension_(group_.model().dimension(label_)) {}

AUTOBOOT_INLINE std::string Irrep::name() const { return is_singlet() ? "singlet" : group_.model().irrep_name(label_); }

AUTOBOOT_INLINE std::string Irrep::tex() const {
  return is_singlet() ? "\\mathbf{1}" : group_.model().irrep_tex(label_);
}

AUTOBOOT_INLINE Reality Irrep::reality() const { return group_.model().reality(label_); }

AUTOBOOT_INLINE bool Irrep::is_singlet() const { return label_ == group_.model().singlet(); }

AUTOBOOT_INLINE Irrep Irrep::conjugate() const { return {group_, group_.model().conjugate(label_)}; }

AUTOBOOT_INLINE Irrep Irrep::representative() const { return std::min(*this, conjugate()); }

AUTOBOOT_INLINE std::strong_ordering Irrep::operator<=>(const Irrep& other) const {
  if (dimension_ != other.dimension_) return dimension_ <=> other.dimension_;
  if (group_ != other.group_) return group_.name() <=> other.group_.name();
  // So rep[2] comes before rep[3], v[1] before v[-1], and dynkin[1,0] before dynkin[0,1].
  std::int64_t excess = 0;
  for (const int value : label_) excess += std::abs(value);
  for (const int value : other.label_) excess -= std::abs(value);
  return excess != 0 ? excess <=> 0 : other.label_ <=> label_;
}

AUTOBOOT_INLINE std::vector<std::pair<Irrep, int>> tensor_product(const Irrep& a, const Irrep& b) {
  if (a.group() != b.group()) {
    detail::fail("irreps of {} and of {} have no tensor product: take both from one group", a.group().name(),
                 b.group().name());
  }
  std::map<Irrep, int> parts;
  for (const auto& [label, count] : a.group().model().decompose(a.label(), b.label())) {
    if (count != 0) parts.emplace(Irrep(a.group(), label), count);
  }
  return {parts.begin(), parts.end()};
}

}  // namespace autoboot
