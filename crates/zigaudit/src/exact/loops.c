/* What follows the user's file: the batch loops, into which its functions are inlined. They must
   compile in any dialect that the file needs, from C89 on. */
#define ZIGAUDIT_LOOP __attribute__((visibility("default"), flatten)) void

__attribute__((visibility("default"))) void (*zigaudit_on_exit)(void);
#define ZIGAUDIT_EXIT(name) \
    void name(int zigaudit_status) { (void)zigaudit_status; for (;;) zigaudit_on_exit(); }
ZIGAUDIT_EXIT(exit)
ZIGAUDIT_EXIT(_exit)
ZIGAUDIT_EXIT(_Exit)
ZIGAUDIT_EXIT(quick_exit)

/* In the older dialects, glibc's headers put a macro of their own in place of this keyword. */
#undef _Static_assert
#define ZIGAUDIT_TYPED(f, holds) __extension__ _Static_assert(holds, #f " has the wrong type");
#define ZIGAUDIT_IS(f, result, argument) _Generic(&f, result (*)(argument): 1, default: 0)
/* A definition in the old style fits every type, and may drop the top of a wide state unseen. */
#define ZIGAUDIT_GIVES(f, result)                      \
    (ZIGAUDIT_IS(f, result, uint32_t) ? !ZIGAUDIT_WIDE \
     : ZIGAUDIT_IS(f, result, uint64_t) || ZIGAUDIT_IS(f, result, unsigned long long))

#define ZIGAUDIT_WORDS(f)                                                               \
    ZIGAUDIT_TYPED(f, ZIGAUDIT_IS(f, uint32_t, uint32_t))                               \
    ZIGAUDIT_LOOP zigaudit_tabulate_##f(uint64_t first_, void *out_, uint64_t count_) { \
        uint32_t *__restrict images_ = out_, state_ = (uint32_t)first_;                 \
        uint64_t i_;                                                                    \
        for (i_ = 0; i_ < count_; i_++) images_[i_] = f(state_++);                      \
    }                                                                                   \
    ZIGAUDIT_LOOP zigaudit_apply_##f(uint32_t *__restrict words_, uint64_t count_) {    \
        uint64_t i_;                                                                    \
        for (i_ = 0; i_ < count_; i_++) words_[i_] = f(words_[i_]);                     \
    }

#define ZIGAUDIT_VALUES(f)                                                              \
    ZIGAUDIT_TYPED(f, ZIGAUDIT_GIVES(f, double) || ZIGAUDIT_GIVES(f, float))            \
    ZIGAUDIT_LOOP zigaudit_tabulate_##f(uint64_t first_, void *out_, uint64_t count_) { \
        double *__restrict values_ = out_;                                              \
        uint64_t i_;                                                                    \
        for (i_ = 0; i_ < count_; i_++) values_[i_] = f(first_ + i_);                   \
    }

