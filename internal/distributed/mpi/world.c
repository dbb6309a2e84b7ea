//go:build mpi

#include "world.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { DATA_TAG, NOTICE_TAG };

// All in seconds. A wait spins at first, then yields, and then sleeps for a share of the time so
// far. A yield that lasts shows that others want the core. Yielding then costs a whole time slice,
// so for a while waits go straight to sleep.
static const double spin_time = 20e-6, yield_time = 2e-3, sleep_share = 0.05, longest_sleep = 5e-3;
static const double lasting_yield = 500e-6, crowded_time = 1;
static double crowded_until;

char notice_text[NOTICE_SIZE];
static MPI_Request notice = MPI_REQUEST_NULL;

int world_start(int *rank, int *size, int *host) {
  setenv("OMPI_MCA_mpi_yield_when_idle", "0", false); // pause_wait decides that.

  // Calls never overlap, but goroutines move between threads.
  int provided;
  int code = MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
  if (code != MPI_SUCCESS)
    return code;
  if (provided < MPI_THREAD_SERIALIZED)
    return MPI_ERR_UNSUPPORTED_OPERATION;

  // Until the handler is set, MPI ends the job on any error.
  MPI_Comm neighbours;
  MPI_Comm_rank(MPI_COMM_WORLD, rank);
  MPI_Comm_size(MPI_COMM_WORLD, size);
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &neighbours);
  MPI_Allreduce(rank, host, 1, MPI_INT, MPI_MIN, neighbours);
  MPI_Comm_free(&neighbours);
  MPI_Irecv(notice_text, NOTICE_SIZE, MPI_CHAR, MPI_ANY_SOURCE, NOTICE_TAG, MPI_COMM_WORLD,
            &notice);
  return MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
}

static void pause_wait(double start, bool may_sleep) {
  double now = MPI_Wtime(), waited = now - start, nap = sleep_share * waited;
  if (waited < spin_time)
    return;
  if (may_sleep && (waited > yield_time || now < crowded_until)) {
    usleep(1 + 1e6 * (nap < longest_sleep ? nap : longest_sleep));
    return;
  }
  sched_yield();
  if (MPI_Wtime() - now > lasting_yield)
    crowded_until = now + crowded_time;
}

static int wait_for(MPI_Request *requests, int count, bool may_sleep) {
  for (double start = MPI_Wtime();;) {
    int done = 0, noticed;
    int code = count ? MPI_Testall(count, requests, &done, MPI_STATUSES_IGNORE) : MPI_SUCCESS;
    if (code != MPI_SUCCESS || done)
      return code;
    code = MPI_Test(&notice, &noticed, MPI_STATUS_IGNORE);
    if (code != MPI_SUCCESS)
      return code;
    if (noticed)
      return NOTICE;

    pause_wait(start, may_sleep);
  }
}

int world_exchange(const transfer *transfers, int count, bool may_sleep) {
  MPI_Request *requests = malloc((count + 1) * sizeof(MPI_Request));
  if (!requests)
    return MPI_ERR_NO_MEM;
  int code = MPI_SUCCESS, started = 0;
  while (started < count && code == MPI_SUCCESS) {
    const transfer *t = &transfers[started];
    MPI_Request *r = &requests[started];
    code = t->incoming
               ? MPI_Irecv(t->data, t->size, MPI_BYTE, t->peer, DATA_TAG, MPI_COMM_WORLD, r)
               : MPI_Isend(t->data, t->size, MPI_BYTE, t->peer, DATA_TAG, MPI_COMM_WORLD, r);
    started += code == MPI_SUCCESS;
  }
  if (code == MPI_SUCCESS)
    code = wait_for(requests, count, may_sleep);
  for (int k = 0; k < started; k++) {
    if (requests[k] == MPI_REQUEST_NULL)
      continue;
    if (transfers[k].incoming)
      MPI_Cancel(&requests[k]);
    MPI_Request_free(&requests[k]);
  }
  free(requests);
  return code;
}

void world_notify(const char *text, int first, int end) {
  // A rank takes only its first notice, so the sender cannot wait for delivery.
  static char outgoing[NOTICE_SIZE];
  snprintf(outgoing, NOTICE_SIZE, "%s", text);
  for (int peer = first; peer < end; peer++) {
    MPI_Request request;
    if (MPI_Isend(outgoing, NOTICE_SIZE, MPI_CHAR, peer, NOTICE_TAG, MPI_COMM_WORLD, &request) !=
        MPI_SUCCESS) {
      MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
    MPI_Request_free(&request);
  }
}

void world_finish(void) {
  if (notice != MPI_REQUEST_NULL) {
    MPI_Cancel(&notice);
    MPI_Wait(&notice, MPI_STATUS_IGNORE);
  }
  MPI_Finalize();
}
