/* What precedes the user's file. It includes no header, so that the file's own feature macros work. */
typedef __UINT32_TYPE__ uint32_t;
typedef __UINT64_TYPE__ uint64_t;

/* Leaving the process is a fault like any other, and is reported with its state. */
#define exit zigaudit_exit
#define _exit zigaudit_exit_now
#define _Exit zigaudit_Exit_now
#define quick_exit zigaudit_quick_exit
void exit(int), _exit(int), _Exit(int), quick_exit(int);
