// Under a cap on the address space, an oversized request is a status, and the host goes on.
#include "handles.h"
#include "paper_table.h"
#include <sys/resource.h>
#include <unistd.h>

enum { BIG = 4 << 20, SMALL = 200, HEADROOM = 16 << 20 };

static void cap_address_space(void) {
  unsigned long pages;
  FILE *file = fopen("/proc/self/statm", "r");
  CHECK(file && fscanf(file, "%lu", &pages) == 1);
  fclose(file);
  rlim_t bytes = pages * (rlim_t)sysconf(_SC_PAGESIZE) + HEADROOM;
  CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){bytes, bytes}) == 0);
}

int main(void) {
  double *y = sample_signal(BIG, 1);
  cap_address_space();
  for (size_t k = 0; k < COUNT(functions); k++) {
    const function *f = &functions[k];
    if (f->required == 0) continue;
    check_case = f->name;
    arguments a = {.in = {y, y, y}, .n = BIG, .d = 2, .nit = 3};
    memcpy(a.v, f->v, sizeof a.v);
    REFUSED(f->call(&a), SPF_OUT_OF_MEMORY, "out of memory");
    a.n = SMALL;
    OK(f->call(&a));
    a.nit = INT32_MAX;
    if (strchr(f->takes, 'k')) REFUSED(f->call(&a), SPF_OUT_OF_MEMORY, "out of memory");
  }
  for (int method = 0; method < METHODS; method++) {
    check_case = method_name(method);
    spf_solver *solver = solver_on_threads(method, 1);
    spf_result *result = new_result();
    REFUSED(spf_solve(solver, y, BIG / 16, 16, 1, BIG / 16, result), SPF_OUT_OF_MEMORY, "memory");
    REFUSED(spf_solve(solver, y, SPF_MAX_LENGTH, 16, 0, 0, result), SPF_OUT_OF_MEMORY, "memory");
    REFUSED(spf_solve(solver, y, SMALL, SPF_MAX_LENGTH, 1, 0, result), SPF_OUT_OF_MEMORY, "memory");
    // Small buffers leave no room even for the message.
    if (!takes_image(method))
      REFUSED(spf_solve(solver, y, SMALL, 20000, 1, 1, result), SPF_OUT_OF_MEMORY, "memory");
    // A solver that ran out gives its memory back.
    free(doubles(HEADROOM / 4 / sizeof(double), 0));
    OK(spf_solve(solver, y, SMALL, 2, 1, SMALL, result));
    spf_solver_free(solver), spf_result_free(result);
  }
  free(y);
  return 0;
}
