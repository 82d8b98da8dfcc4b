#!/usr/bin/env bash
# Has real programs write the same draws in each of their forms, and reads every one with no flags.
set -euo pipefail

full=${FULL:-0}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/files"
cd "$scratch/files"

python3 - <<'EOF'
import numpy as np, pandas as pd, scipy.io
x = np.random.default_rng(1).standard_normal(6000)
x.tofile("raw.f64")
for dtype in ["<f8", ">f8", "<f4"]:
    np.save(f"numpy-{dtype}.npy", x.astype(dtype))
np.save("numpy-fortran-order.npy", x.reshape(4, -1).T)
np.savez("numpy.npz", x=x, seed=1)
np.savez_compressed("numpy-compressed.npz", x)
np.savetxt("numpy.txt", x, header="normal draws")
np.savetxt("numpy-rows.txt.gz", x.reshape(-1, 4))
for digits in ["%.2f", "%f", "%g"]:
    np.savetxt(f"numpy-{digits}.txt", x, digits)
scipy.io.savemat("scipy.mat", {"x": x, "n": 3, "name": "run"})
scipy.io.savemat("scipy-compressed.mat", {"x": x}, do_compression=True)
pd.Series(x).to_csv("pandas.csv")
pd.Series(x).to_csv("pandas-no-index.csv", index=False)
pd.Series(x).to_csv("pandas-no-header.csv", header=False)
frame = pd.DataFrame({"my x": x, "kind": "a b"})
frame.to_csv("pandas-marked.csv", sep=";", decimal=",", encoding="utf-8-sig", lineterminator="\r\n")
frame.to_csv("pandas-utf16.txt", sep="\t", decimal=",", encoding="utf-16")
EOF
Rscript - <<'EOF'
x <- readBin("raw.f64", "double", 6000)
write.csv(x, "r.csv")
write.csv2(x, "r2.csv")
write.table(x, "r-table.txt")
write(x, "r-write.txt")
cat(x, file = "r-cat.txt")
capture.output(print(x), file = "r-print.txt")
EOF

write_with_octave_and_fortran() {
    octave-cli --eval 'x = fread(fopen("raw.f64"), Inf, "double"); n = 3;
        save octave.txt n x; save -ascii octave-ascii.txt x; save -v6 octave6.mat x; save -v7 octave7.mat n x;
        csvwrite("octave.csv", transpose(x));'
    cat >../write.f90 <<'EOF'
real(8) :: x(6000)
open(11, file='raw.f64', access='stream'); read(11) x
open(12, file='fortran-d.txt'); write(12, '(5D15.8)') x
open(13, file='fortran-f.txt'); write(13, '(7F7.4)') x
open(14, file='fortran-list.txt'); write(14, *) x
open(15, file='fortran.bin', form='unformatted'); write(15) real(x(:1001)); write(15) real(x(1002:))
end
EOF
    gfortran ../write.f90 -o ../write
    ../write
}
((!full)) || write_with_octave_and_fortran

# Fails unless the arguments give exactly 6000 draws that are not failed.
reads_all() {
    "$ZIGAUDIT" check --json "$@" | python3 -c 'import json, sys; sys.exit(json.load(sys.stdin)["draws"] != 6000)'
}
for file in *; do
    echo "$file"
    reads_all "$file"
    reads_all <"$file"
done
((!full)) || octave-cli --eval 'randn("state", 1); fwrite(stdout, randn(6000, 1), "double");' | reads_all
