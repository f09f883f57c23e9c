// A bank pays interest on each of its accounts every day. An account has room for 64 fields, of
// which three are in use. docs/why.md finds the line that makes this need so much memory.
#include <stdio.h>
#include <stdlib.h>

enum { kAccounts = 30000, kFields = 64, kDays = 12, kPaymentsADay = 48 };
enum Field { kBalance, kRate, kInterestPaid };

static long* table;

// Returns the field's new value.
static long add(size_t account, enum Field field, long amount) {
  return table[account * kFields + field] += amount;
}

static void open_accounts(void) {
  for (size_t account = 0; account < kAccounts; ++account) {
    add(account, kBalance, 1000000 + (long)account);
    add(account, kRate, 1 + (long)account % 3);
  }
}

static long pay_interest(void) {
  long total = 0;
  for (size_t account = 0; account < kAccounts; ++account) {
    const long balance = add(account, kBalance, 0);
    const long rate = add(account, kRate, 0);
    long interest = 0;
    for (int i = 0; i < kPaymentsADay; ++i) interest += (balance + interest) * rate / 700000;
    add(account, kInterestPaid, interest);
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
