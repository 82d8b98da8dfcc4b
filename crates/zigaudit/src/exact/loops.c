/* What follows the user's file: the batch loops, into which its functions are inlined. */
#define ZIGAUDIT_LOOP __attribute__((visibility("default"), flatten)) void

__attribute__((visibility("default"))) void (*zigaudit_on_exit)(void);
#define ZIGAUDIT_EXIT(name) \
    void name(int zigaudit_status) { (void)zigaudit_status; for (;;) zigaudit_on_exit(); }
ZIGAUDIT_EXIT(exit)
ZIGAUDIT_EXIT(_exit)
ZIGAUDIT_EXIT(_Exit)
ZIGAUDIT_EXIT(quick_exit)

#define ZIGAUDIT_IS(f, result, argument) _Generic(&f, result (*)(argument): 1, default: 0)
#define ZIGAUDIT_GIVES(f, result)                                             \
    (ZIGAUDIT_IS(f, result, uint64_t) || ZIGAUDIT_IS(f, result, unsigned long long) || \
     (ZIGAUDIT_IS(f, result, uint32_t) && !ZIGAUDIT_WIDE))

#define ZIGAUDIT_WORDS(f)                                                                      \
    _Static_assert(ZIGAUDIT_IS(f, uint32_t, uint32_t), #f " has the wrong type");              \
    ZIGAUDIT_LOOP zigaudit_tabulate_##f(uint64_t first_, void *out_, uint64_t count_) {        \
        uint32_t *__restrict images_ = out_, state_ = (uint32_t)first_;                        \
        for (uint64_t i_ = 0; i_ < count_; i_++) images_[i_] = f(state_++);                    \
    }                                                                                          \
    ZIGAUDIT_LOOP zigaudit_apply_##f(uint32_t *__restrict words_, uint64_t count_) {           \
        for (uint64_t i_ = 0; i_ < count_; i_++) words_[i_] = f(words_[i_]);                   \
    }

#define ZIGAUDIT_VALUES(f)                                                                     \
    _Static_assert(ZIGAUDIT_GIVES(f, double) || ZIGAUDIT_GIVES(f, float),                      \
                   #f " has the wrong type");                                                  \
    ZIGAUDIT_LOOP zigaudit_tabulate_##f(uint64_t first_, void *out_, uint64_t count_) {        \
        double *__restrict values_ = out_;                                                     \
        for (uint64_t i_ = 0; i_ < count_; i_++) values_[i_] = f(first_ + i_);                 \
    }

