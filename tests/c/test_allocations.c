// Replaces glibc's allocator to count allocations and to make each large one fail in turn.
#include "handles.h"
#include "paper_table.h"

enum { N = 1500, COLUMNS = 9 };
// Messages, handles and filter taps are smaller than this; a buffer of N samples is larger.
static const size_t LARGE = N * sizeof(double) / 2;

static long allocations, large_until_failure;

static int refuse(size_t bytes) {
  allocations++;
  return bytes >= LARGE && --large_until_failure == 0;
}

void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t), *__libc_realloc(void *, size_t);
void *__libc_memalign(size_t, size_t);

void *malloc(size_t bytes) { return refuse(bytes) ? NULL : __libc_malloc(bytes); }
void *calloc(size_t n, size_t each) { return refuse(n * each) ? NULL : __libc_calloc(n, each); }
void *realloc(void *old, size_t bytes) { return refuse(bytes) ? NULL : __libc_realloc(old, bytes); }
int posix_memalign(void **out, size_t alignment, size_t bytes) {
  return refuse(bytes) || !(*out = __libc_memalign(alignment, bytes));
}

static void paper_function_survives(const function *f, const double *y) {
  arguments a = {.in = {y, y, y}, .n = N, .d = 2, .nit = 2};
  memcpy(a.v, f->v, sizeof a.v);
  make_outputs(f, &a);
  long failing = 1;
  for (;; failing++) {
    large_until_failure = failing;
    int status = f->call(&a);
    if (large_until_failure > 0) break;
    CHECK(status == SPF_OUT_OF_MEMORY && outputs_untouched(f, &a));
  }
  large_until_failure = 0;
  CHECK((failing > 1 || f->required == 0) && !outputs_untouched(f, &a));
  free_outputs(f, &a);
}

static void solver_survives(int method, const double *y, size_t columns) {
  spf_solver *solver = solver_on_threads(method, 1);
  spf_result *expected = new_result();
  OK(spf_solve(solver, y, N, columns, 1, N, expected));
  spf_solver_free(solver);
  // Every early allocation, then a sample of the later ones.
  for (long failing = 1, reached = 1; reached; failing += 1 + failing / 32) {
    solver = solver_on_threads(method, 1);
    spf_result *result = new_result();
    large_until_failure = failing;
    int status = spf_solve(solver, y, N, columns, 1, N, result);
    reached = large_until_failure <= 0;
    large_until_failure = 0;
    if (status != SPF_OK) {
      CHECK(reached && status == SPF_OUT_OF_MEMORY && spf_result_channels(result) == 0);
      OK(spf_solve(solver, y, N, columns, 1, N, result));
    }
    CHECK(same_results(result, expected));
    spf_solver_free(solver), spf_result_free(result);
  }
  spf_result_free(expected);
}

static void reuse_allocates_nothing(int method, const double *y, size_t columns) {
  spf_solver *solver = solver_on_threads(method, 1);
  spf_result *result = new_result();
  allocations = 0;
  OK(spf_solve(solver, y, N, columns, 1, N, result));
  CHECK(allocations > 0);
  allocations = 0;
  OK(spf_solve(solver, y, N, columns, 1, N, result));
  CHECK(allocations == 0);
  spf_solver_free(solver), spf_result_free(result);
}

int main(void) {
  double *y = sample_matrix(N, COLUMNS);
  for (size_t k = 0; k < COUNT(functions); k++) {
    check_case = functions[k].name;
    paper_function_survives(&functions[k], y);
  }
  for (int method = 0; method < METHODS; method++) {
    check_case = method_name(method);
    for (size_t columns = 1; columns <= COLUMNS; columns += COLUMNS - 1) {
      if (takes_image(method) && columns == 1) continue;
      solver_survives(method, y, columns);
      reuse_allocates_nothing(method, y, columns);
    }
  }
  free(y);
  return 0;
}
