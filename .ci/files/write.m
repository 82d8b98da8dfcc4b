x = fread(fopen("exact/raw.f64"), Inf, "double");
n = 3;
m = reshape(x, 100, 60);
cube = reshape(x, 10, 20, 30);
opts.x = [1 2 3];
opts.note = "a\n# name: x";
save exact/octave.txt n x opts;
save exact/octave-matrix.txt m;
save exact/octave-cube.txt cube;
save -zip exact/octave-matrix.txt.gz m;
save -ascii rounded/octave-ascii.txt x;
save -v6 exact/octave6.mat x;
save -v7 exact/octave7.mat n m;
csvwrite("rounded/octave.csv", transpose(x));
result.draws = m;
save exact/octave-struct.txt result;
low = single(m);
save rounded/octave-single.txt low;
r = transpose(m);
save seeds/octave.txt r;
save -v4 refused/v4--octave.mat x;
save -binary refused/Octave--x.bin x;

function put(name, text)
  file = fopen(name, "w");
  fputs(file, text);
  fclose(file);
end
put("exact/octave-mat2str.txt", mat2str(m, 17));
put("exact/octave-mat2str-column.txt", mat2str(x, 17));
put("rounded/octave-mat2str-single.txt", mat2str(low, 7, "class"));
put("seeds/octave-mat2str.txt", mat2str(r, 17));
put("rounded/octave-display.txt", evalc("m"));
put("rounded/octave-disp.txt", disp(transpose(x)));
