// A bank opens its accounts, and then pays interest on each of them every day. docs/why.md finds
// the line that makes it need all of its memory, and changes that line.
#include <stdio.h>
#include <stdlib.h>

enum { kAccounts = 30000, kFields = 64, kBalance = 0, kDays = 12, kPaymentsADay = 96 };

static long* table;

// Returns the field's new value.
static long add(size_t account, size_t field, long amount) {
  return table[account * kFields + field] += amount;
}

static void open_accounts(void) {
  for (size_t account = 0; account < kAccounts; ++account) {
    for (size_t field = 0; field < kFields; ++field) add(account, field, 1000000 + (long)account);
  }
}

static long pay_interest(void) {
  long total = 0;
  for (size_t account = 0; account < kAccounts; ++account) {
    const long balance = add(account, kBalance, 0);
    long interest = 0;
    for (int i = 0; i < kPaymentsADay; ++i) interest += (balance + interest) / 700000;
    total += add(account, kBalance, interest);
  }
  return total;
}

int main(void) {
  table = calloc((size_t)kAccounts * kFields, sizeof(long));
  if (table == NULL) return 1;
  open_accounts();
  long total = 0;
  for (int day = 0; day < kDays; ++day) total = pay_interest();
  printf("%ld\n", total);
  free(table);
  return 0;
}
