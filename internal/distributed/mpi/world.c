//go:build mpi

#include "world.h"

#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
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

// MPI may end only when every message has been received, and every request completed. So messages
// are counted, and the requests of a failed exchange are kept, until world_finish settles them.
static int64_t *sent_to, received;
typedef struct {
  MPI_Request request;
  bool incoming;
} leftover;
static leftover *leftovers;
static int leftover_count;

// There is no way to end in order without this memory.
static void *resize(void *memory, size_t bytes) {
  if (!(memory = realloc(memory, bytes ? bytes : 1))) {
    fputs("pdlp: out of memory\n", stderr);
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
  }
  return memory;
}

static void leave_over(MPI_Request request, bool incoming) {
  if (request == MPI_REQUEST_NULL)
    return;
  if (incoming)
    MPI_Cancel(&request);
  leftovers = resize(leftovers, (leftover_count + 1) * sizeof(leftover));
  leftovers[leftover_count++] = (leftover){request, incoming};
}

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
  sent_to = memset(resize(NULL, *size * sizeof(int64_t)), 0, *size * sizeof(int64_t));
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

static int wait_for(MPI_Request *requests, MPI_Status *statuses, int count, bool may_sleep) {
  for (double start = MPI_Wtime();;) {
    int done = 0, noticed, awaited = notice != MPI_REQUEST_NULL;
    int code = count ? MPI_Testall(count, requests, &done, statuses) : MPI_SUCCESS;
    if (code != MPI_SUCCESS || done)
      return code;
    code = MPI_Test(&notice, &noticed, MPI_STATUS_IGNORE);
    if (code != MPI_SUCCESS)
      return code;
    if (noticed) {
      received += awaited;
      return NOTICE;
    }
    pause_wait(start, may_sleep);
  }
}

// judge returns the first fault in the statuses of an exchange that ended with code.
static int judge(transfer *transfers, const MPI_Status *statuses, int count, int code) {
  for (int k = 0; k < count; k++) {
    int error = statuses[k].MPI_ERROR;
    if (code == MPI_ERR_IN_STATUS && error != MPI_SUCCESS && error != MPI_ERR_PENDING)
      return error;
    if (code == MPI_SUCCESS && transfers[k].incoming) {
      int size;
      MPI_Get_count(&statuses[k], MPI_BYTE, &size);
      if ((transfers[k].missing = transfers[k].size - size))
        return SHORT_MESSAGE;
    }
  }
  return code;
}

int world_exchange(transfer *transfers, int count, bool may_sleep) {
  MPI_Request *requests = resize(NULL, count * sizeof(MPI_Request));
  MPI_Status *statuses = resize(NULL, count * sizeof(MPI_Status));
  int code = MPI_SUCCESS, started = 0;
  while (started < count && code == MPI_SUCCESS) {
    const transfer *t = &transfers[started];
    MPI_Request *r = &requests[started];
    code = t->incoming
               ? MPI_Irecv(t->data, t->size, MPI_BYTE, t->peer, DATA_TAG, MPI_COMM_WORLD, r)
               : MPI_Isend(t->data, t->size, MPI_BYTE, t->peer, DATA_TAG, MPI_COMM_WORLD, r);
    if (code == MPI_SUCCESS) {
      sent_to[t->peer] += !t->incoming;
      started++;
    }
  }
  if (code == MPI_SUCCESS)
    code = wait_for(requests, statuses, count, may_sleep);
  if (code == MPI_SUCCESS || code == MPI_ERR_IN_STATUS)
    code = judge(transfers, statuses, count, code);
  for (int k = 0; k < started; k++) {
    received += transfers[k].incoming && requests[k] == MPI_REQUEST_NULL;
    leave_over(requests[k], transfers[k].incoming);
  }
  free(requests);
  free(statuses);
  return code;
}

void world_notify(const char *text, int first, int end) {
  // A rank heeds only its first notice, so the sender cannot wait for delivery yet.
  static char outgoing[NOTICE_SIZE];
  snprintf(outgoing, NOTICE_SIZE, "%s", text);
  for (int peer = first; peer < end; peer++) {
    MPI_Request request;
    if (MPI_Isend(outgoing, NOTICE_SIZE, MPI_CHAR, peer, NOTICE_TAG, MPI_COMM_WORLD, &request) !=
        MPI_SUCCESS) {
      MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
    }
    sent_to[peer]++;
    leave_over(request, false);
  }
}

// complete returns whether a request ended by a transfer, whole or not, and not by being cancelled.
static bool complete(MPI_Request *request) {
  MPI_Status status;
  int done = 0, cancelled;
  for (double start = MPI_Wtime(); !done; pause_wait(start, true)) {
    if (MPI_Test(request, &done, &status) != MPI_SUCCESS)
      return true;
  }
  MPI_Test_cancelled(&status, &cancelled);
  return !cancelled;
}

static void discard_message(void) {
  MPI_Status status;
  int size;
  if (MPI_Probe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &status) != MPI_SUCCESS)
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
  MPI_Datatype type = status.MPI_TAG == NOTICE_TAG ? MPI_CHAR : MPI_BYTE;
  MPI_Get_count(&status, type, &size);
  void *data = resize(NULL, size);
  MPI_Recv(data, size, type, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  free(data);
}

void world_finish(void) {
  leave_over(notice, true);
  int64_t due;
  MPI_Request counting;
  if (MPI_Ireduce_scatter_block(sent_to, &due, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD,
                                &counting) != MPI_SUCCESS) {
    MPI_Abort(MPI_COMM_WORLD, EXIT_FAILURE);
  }
  complete(&counting);

  for (int k = 0; k < leftover_count; k++) {
    if (leftovers[k].incoming)
      received += complete(&leftovers[k].request);
  }
  for (; received < due; received++)
    discard_message();
  for (int k = 0; k < leftover_count; k++) {
    if (!leftovers[k].incoming)
      complete(&leftovers[k].request);
  }
  MPI_Finalize();
}
