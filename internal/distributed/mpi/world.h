// The calls into MPI. Those that return an int give MPI_SUCCESS, an MPI error code, NOTICE or
// SHORT_MESSAGE.

#include <mpi.h>
#include <stdbool.h>

// A notice says that a rank has given up. It ends whatever exchange is under way.
enum { NOTICE = -1, SHORT_MESSAGE = -2, NOTICE_SIZE = 2048 };
extern char notice_text[NOTICE_SIZE];

typedef struct {
  void *data;
  int size, peer;
  bool incoming;
  int missing; // set to the bytes that a short message lacks
} transfer;

// host is the lowest rank that shares memory with this one.
int world_start(int *rank, int *size, int *host);
// With no transfers, it waits for a notice. Without may_sleep, it keeps calling MPI.
int world_exchange(transfer *transfers, int count, bool may_sleep);
// Sends a notice to the ranks from first up to end.
void world_notify(const char *text, int first, int end);
// Every rank calls it. It receives and discards what failures have left under way.
void world_finish(void);
