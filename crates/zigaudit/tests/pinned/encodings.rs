//! The forms in which an input is written.

/// The bytes of `values`, in rows of `width`, in the form that a file name's ending stands for.
pub(crate) fn encode(ending: &str, values: &[f64], width: usize) -> Vec<u8> {
    let text = |cell: &dyn Fn(f64) -> String| -> String {
        let line = |row: &[f64]| row.iter().map(|&x| cell(x)).collect::<Vec<_>>().join(",") + "\n";
        values.chunks(width).map(line).collect()
    };
    let numbered = |head: &str, line: &dyn Fn(usize, &str) -> String| {
        let rows = text(&|x| format!("{x:.8}"));
        let lines = rows.lines().zip(1..).map(|(row, at)| line(at, row));
        head.to_owned() + &lines.collect::<String>()
    };
    let doubles = || values.iter().flat_map(|x| x.to_le_bytes()).collect();
    let singles = || (values.iter().flat_map(|&x| (x as f32).to_le_bytes())).collect::<Vec<u8>>();
    let npy = |dtype: &str, data: Vec<u8>| {
        let shape = match width {
            1 => format!("{},", values.len()),
            _ => format!("{}, {width}", values.len() / width),
        };
        let header =
            format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({shape}), }}");
        let header = format!("{header:117}\n");
        [b"\x93NUMPY\x01\x00\x76\x00", header.as_bytes(), &data].concat()
    };
    let digits = |kind: &str| ending.strip_suffix(kind)?.parse::<usize>().ok();
    match ending {
        "f64" => doubles(),
        "f32" => singles(),
        "f64be" => values.iter().flat_map(|x| x.to_be_bytes()).collect(),
        "cut.f64" => [doubles(), vec![0; 3]].concat(),
        "wide.f64" => (values.iter())
            .flat_map(|&x| f64::from(x as f32).to_le_bytes())
            .collect(),
        "bfloat.f32" => (values.iter())
            .flat_map(|&x| (((x as f32).to_bits() + 0x8000) & 0xffff_0000).to_le_bytes())
            .collect(),
        "npy" => npy("<f8", doubles()),
        "f4.npy" => npy("<f4", singles()),
        "i4.npy" => {
            let whole = values.iter().flat_map(|x| (x.round() as i32).to_le_bytes());
            npy("<i4", whole.collect())
        }
        "fortran" => {
            let marker = (4 * values.len() as u32).to_le_bytes();
            [&marker[..], &singles(), &marker].concat()
        }
        "txt" => text(&|x| x.to_string()).into(),
        "f32.txt" => text(&|x| (x as f32).to_string()).into(),
        "wide.txt" => text(&|x| f64::from(x as f32).to_string()).into(),
        "padded.txt" => text(&|x| format!("{:.6}", (x * 100.0).round() / 100.0)).into(),
        "d.txt" => text(&|x| format!("{x:.7e}").replace('e', "D")).into(),
        "utf16.txt" => ("\u{feff}".to_owned() + &text(&|x| format!("{x:.5}")))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        "gaps.txt" => numbered("A title\n# a comment\n", &|at, row| {
            format!("{row}\n{}", if at % 100 == 0 { "\n" } else { "" })
        })
        .into(),
        "broken.txt" => (text(&|x| x.to_string()) + "NA\n0.5\n").into(),
        "csv" => numbered("\"\",\"x\",\"wait\"\n", &|at, row| {
            format!("\"{at}\",{row}\n")
        })
        .into(),
        "comma.csv" => numbered("n;x\r\n", &|at, row| format!("{at};{row}\r\n"))
            .replace('.', ",")
            .into(),
        "seeded.csv" => numbered(&format!("seed{}\n", ",x".repeat(width)), &|at, row| {
            format!("{},{row}\n", 10 * at)
        })
        .into(),
        _ => match (digits("f.txt"), digits("g.txt")) {
            (Some(decimals), _) => text(&|x| format!("{x:.decimals$}")).into(),
            (_, Some(digits)) => text(&|x| format!("{x:.*e}", digits - 1)).into(),
            _ => panic!("no input ends in .{ending}"),
        },
    }
}
