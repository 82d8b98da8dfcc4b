"""Lists the public items of a workspace's libraries from rustdoc's JSON, one promise a line.

An item is listed under each path by which a user can reach it, wherever it is defined. So one that
moves to another crate and is re-exported keeps its lines.
"""

import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from signatures import Json, Printer

# The auto traits that stable Rust can name; rustdoc lists others too.
AUTO_TRAITS = {"Send", "Sync", "Unpin", "UnwindSafe", "RefUnwindSafe"}

# An item, with the JSON of the crate that defines it.
Place = tuple[Json, Json]


def kind_of(item: Json) -> tuple[str, Any]:
    [(kind, inner)] = item["inner"].items()
    return kind, inner


def lookup(crate: Json, ids: list[int | None]) -> list[Json]:
    return [crate["index"][str(key)] for key in ids if key is not None]


class Workspace:
    def __init__(self, crates: dict[str, Json], released: set[str]) -> None:
        """A type with several paths is called by one that is in `released`, if there is one."""
        self.crates = crates
        self.defined: dict[tuple[str, ...], Place] = {
            (summary["kind"], *summary["path"]): (crate, crate["index"][key])
            for crate in crates.values()
            for key, summary in crate["paths"].items()
            if summary["crate_id"] == 0 and key in crate["index"]
        }
        self.exports = {
            name: sorted(
                self.walk(name, crate, *lookup(crate, [crate["root"]])),
                key=lambda e: e[0],
            )
            for name, crate in crates.items()
        }
        everything = [export for exports in self.exports.values() for export in exports]
        self.names: dict[int, str] = {}
        for path, (_, item) in sorted(
            everything, key=lambda e: (e[0] not in released, e[0])
        ):
            self.names.setdefault(id(item), path)

    def resolve(self, crate: Json, key: int | None) -> Place | None:
        if str(key) in crate["index"]:
            return crate, crate["index"][str(key)]
        summary = crate["paths"].get(str(key))
        return (
            self.defined.get((summary["kind"], *summary["path"])) if summary else None
        )

    def walk(self, path: str, crate: Json, item: Json) -> Iterator[tuple[str, Place]]:
        yield path, (crate, item)
        kind, inner = kind_of(item)
        for child in lookup(crate, inner["items"]) if kind == "module" else []:
            use = child["inner"].get("use")
            target = self.resolve(crate, use["id"]) if use else (crate, child)
            if target is None:
                yield f"{path}::{use['name']}", (crate, child)
            elif use and use["is_glob"]:
                yield from list(self.walk(path, *target))[1:]
            else:
                yield from self.walk(f"{path}::{(use or child)['name']}", *target)

    def name(self, crate: Json, reference: Json) -> str:
        place = self.resolve(crate, reference["id"])
        if place and id(place[1]) in self.names:
            return self.names[id(place[1])]
        summary = crate["paths"].get(str(reference["id"]))
        if place or not summary:
            return f"(sealed) {reference['path'].split('::')[-1]}"
        # The inner modules of other libraries are private, and change between their versions.
        owner, module, *_ = path = summary["path"]
        return f"{module if owner in ('core', 'alloc', 'std') else owner}::{path[-1]}"

    def promises(self, library: str) -> Iterator[str]:
        for path, (crate, item) in self.exports[library]:
            printer = Printer(partial(self.name, crate))
            yield from Describer(crate, printer).item(path, item)


class Describer:
    def __init__(self, crate: Json, printer: Printer) -> None:
        self.crate, self.print = crate, printer

    def item(self, path: str, item: Json, context: str = "") -> Iterator[str]:
        kind, inner = kind_of(item)
        if kind == "function":
            yield f"{path} {self.print.function(inner)}{context}"
            if inner["header"]["is_const"]:
                yield f"{path} is const{context}"
        elif kind in ("constant", "assoc_const", "static"):
            yield f"{path} {kind}: {self.print.type(inner['type'])}{context}"
        elif kind in ("assoc_type", "type_alias"):
            value = f" = {self.print.type(inner['type'])}" if inner["type"] else ""
            bounds = self.print.bounds(inner.get("bounds", []), ": ")
            yield f"{path} type{self.print.generics(inner['generics'])}{bounds}{value}{context}"
        elif kind == "use":
            yield f"{path} re-exports {inner['source']}"
        elif kind in ("module", "macro"):
            yield f"{path} {kind}"
        elif (
            kind == "variant"
            and inner["kind"] == "plain"
            and "non_exhaustive" not in item["attrs"]
        ):
            yield f"{path} unit variant"
        elif kind == "variant":
            yield f"{path} variant"
            yield from self.fields(path, item, inner["kind"])
        else:
            yield f"{path} {kind}{self.print.generics(inner['generics'])}"
            if kind == "trait":
                yield from self.trait(path, inner)
            elif kind == "enum":
                yield from self.enum(path, item, inner)
            else:
                yield from self.fields(path, item, inner["kind"])
            for impl in lookup(
                self.crate, inner.get("impls", inner.get("implementations"))
            ):
                yield from self.impl(path, impl["inner"]["impl"])

    def fields(self, path: str, item: Json, shape: Json | str) -> Iterator[str]:
        ids, is_closed = [], "non_exhaustive" not in item["attrs"]
        if isinstance(shape, dict):
            [(form, inner)] = shape.items()
            ids = inner if form == "tuple" else inner["fields"]
            is_closed &= (
                None not in ids if form == "tuple" else not inner["has_stripped_fields"]
            )
        fields = lookup(self.crate, ids)
        for field in fields:
            yield f"{path}.{field['name']} field: {self.print.type(kind_of(field)[1])}"
        if is_closed:
            yield f"{path} has only the fields {{{', '.join(sorted(f['name'] for f in fields))}}}"

    def enum(self, path: str, item: Json, inner: Json) -> Iterator[str]:
        variants = lookup(self.crate, inner["variants"])
        for variant in variants:
            yield from self.item(f"{path}::{variant['name']}", variant)
        if "non_exhaustive" not in item["attrs"] and not inner["has_stripped_variants"]:
            yield f"{path} has only the variants {{{', '.join(v['name'] for v in variants)}}}"

    def trait(self, path: str, inner: Json) -> Iterator[str]:
        required = []
        for member in lookup(self.crate, inner["items"]):
            yield from self.item(f"{path}::{member['name']}", member)
            kind, about = kind_of(member)
            default = {
                "function": "has_body",
                "assoc_const": "value",
                "assoc_type": "type",
            }[kind]
            if not about[default]:
                required.append(member["name"])
        needs = self.print.bounds(inner["bounds"], " and ")
        unsafe = " and unsafe" if inner["is_unsafe"] else ""
        yield f"{path} requires {{{', '.join(sorted(required))}}}{needs}{unsafe}"
        if inner["is_dyn_compatible"]:
            yield f"{path} can be dyn"

    def impl(self, path: str, impl: Json) -> Iterator[str]:
        trait = impl["trait"]
        if impl["blanket_impl"] or impl["is_negative"]:
            return
        if impl["is_synthetic"] and trait["path"].split("::")[-1] not in AUTO_TRAITS:
            return
        generics, owner = (
            self.print.generics(impl["generics"]),
            self.print.type(impl["for"]),
        )
        members = lookup(self.crate, impl["items"])
        if trait is None:
            for member in members:
                context = f" in impl{generics} {owner}" if "<" in owner else ""
                for line in self.item(f"{path}::{member['name']}", member, context):
                    # It is no change to write `Self` for the type, or the reverse.
                    yield re.sub(r"\bSelf\b", owner, line)
        else:
            types = sorted(
                f", {member['name']} = {self.print.type(kind_of(member)[1]['type'])}"
                for member in members
                if "assoc_type" in member["inner"]
            )
            subject = "" if owner == path else f" for {owner}"
            yield f"{path} impl{generics} {self.print.path(trait)}{subject}{''.join(types)}"
