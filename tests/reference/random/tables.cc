// Random time domain allocations within TS 38.214 tables 5.1.2.1-1 and 6.1.2.1-1.
#include "tests/reference/tables.h"

#include "tests/reference/random/parts.h"

namespace harq::reference {
namespace {

template <typename Allocation>
void Write(Dice& dice, Sliv sliv, bool type_a, Allocation& allocation) {
  // On symbol 3 the mapping also decides dmrs-TypeA-Position, so it is spelt out.
  if (sliv.S == 3 || dice.Percent(50)) {
    allocation.set_mapping(type_a ? v1::MAPPING_TYPE_A : v1::MAPPING_TYPE_B);
  }
  if (dice.Percent(25)) {
    allocation.set_sliv(Encode(sliv));
  } else {
    allocation.set_start(sliv.S);
    allocation.set_length(sliv.L);
  }
}

Sliv RandomPdsch(Dice& dice, bool extended_cp, int k0, v1::PdschAllocation& pdsch) {
  const int symbols = extended_cp ? 12 : 14;
  const bool type_a = dice.Percent(40);
  Sliv sliv;
  do {
    sliv.S = type_a ? dice.Between(0, 2) : dice.Between(0, 12);
    if (type_a) {
      sliv.L = dice.Between(3, 14);
    } else {
      sliv.L = extended_cp ? dice.OneOf({2, 4, 6}) : dice.OneOf({2, 2, 3, 4, 4, 5, 7, 10, 13});
    }
  } while (sliv.S + sliv.L > symbols);
  pdsch.set_k0(k0);
  Write(dice, sliv, type_a, pdsch);
  return sliv;
}

Sliv RandomPusch(Dice& dice, int symbols, v1::PuschAllocation& pusch) {
  const bool type_a = dice.Percent(40);
  Sliv sliv;
  sliv.S = type_a ? 0 : dice.Between(0, symbols - 1);
  sliv.L = dice.Between(type_a ? 4 : 1, symbols - sliv.S);
  Write(dice, sliv, type_a, pusch);
  return sliv;
}

void FillPdschList(Dice& dice, bool extended_cp, bool repetition,
                   google::protobuf::RepeatedPtrField<v1::PdschAllocation>& list) {
  for (int rows = dice.Between(1, 5); rows > 0; --rows) {
    v1::PdschAllocation& pdsch = *list.Add();
    RandomPdsch(dice, extended_cp, dice.OneOf({0, 0, 0, 1, 2, 4}), pdsch);
    if (repetition && dice.Percent(50)) pdsch.set_repetition_number(dice.OneOf({2, 3, 4, 7, 16}));
  }
}

// Slots from one transmission of a row to the next: 0 only where the next starts after it.
int Gap(Dice& dice, Sliv before, Sliv next) {
  return next.S >= before.S + before.L && dice.Percent(60) ? 0 : dice.OneOf({1, 1, 1, 2, 3});
}

void FillMultiPdschRow(Dice& dice, bool extended_cp, v1::MultiPdschRow& row) {
  int k0 = dice.Between(0, 2);
  Sliv before = RandomPdsch(dice, extended_cp, k0, *row.add_pdschs());
  for (int more = dice.OneOf({0, 0, 1, 1, 2, 3, 4, 5, 6, 7}); more > 0; --more) {
    v1::PdschAllocation& pdsch = *row.add_pdschs();
    const Sliv sliv = RandomPdsch(dice, extended_cp, 0, pdsch);
    k0 += Gap(dice, before, sliv);
    pdsch.set_k0(k0);
    before = sliv;
  }
}

void FillPuschList(Dice& dice, int symbols, int longest,
                   google::protobuf::RepeatedPtrField<v1::PuschRow>& list) {
  for (int rows = dice.Between(1, 4); rows > 0; --rows) {
    v1::PuschRow& row = *list.Add();
    const bool explicit_k2 = dice.Percent(80);
    int k2 = dice.Between(0, 6);
    Sliv before;
    for (int count = dice.Between(1, longest); count > 0; --count) {
      v1::PuschAllocation& pusch = *row.add_puschs();
      const Sliv sliv = RandomPusch(dice, symbols, pusch);
      k2 += Gap(dice, before, sliv);
      if (explicit_k2) pusch.set_k2(k2);
      before = sliv;
    }
  }
}

}  // namespace

void AddPdschTables(Dice& dice, bool multi_pdsch, bool repetition, v1::Bwp& bwp) {
  const bool extended = bwp.extended_cp();
  if (dice.Percent(80)) FillPdschList(dice, extended, repetition, *bwp.mutable_pdsch_rows());
  if (dice.Percent(30)) FillPdschList(dice, extended, false, *bwp.mutable_common_pdsch_rows());
  if (dice.Percent(30))
    FillPdschList(dice, extended, repetition, *bwp.mutable_pdsch_rows_dci_1_2());
  for (int rows = multi_pdsch ? dice.Between(1, 4) : 0; rows > 0; --rows) {
    FillMultiPdschRow(dice, extended, *bwp.add_multi_pdsch_rows());
  }
}

void AddPuschTables(Dice& dice, int symbols, v1::Bwp& bwp) {
  if (dice.Percent(70))
    FillPuschList(dice, symbols, dice.OneOf({1, 1, 4}), *bwp.mutable_pusch_rows());
  if (dice.Percent(20)) FillPuschList(dice, symbols, 1, *bwp.mutable_common_pusch_rows());
  if (dice.Percent(20)) FillPuschList(dice, symbols, 1, *bwp.mutable_pusch_rows_dci_0_2());
}

}  // namespace harq::reference
