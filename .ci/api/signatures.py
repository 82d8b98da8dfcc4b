"""Prints the types of rustdoc's JSON, much as Rust writes them."""

from collections.abc import Callable, Iterable
from typing import Any

Json = dict[str, Any]


def angled(parts: Iterable[str]) -> str:
    inside = ", ".join(parts)
    return f"<{inside}>" if inside else ""


class Printer:
    def __init__(self, name: Callable[[Json], str]) -> None:
        """`name` gives the name of the type or trait to which a path refers."""
        self.name = name

    def type(self, node: Json) -> str:
        [(kind, inner)] = node.items()
        match kind:
            case "primitive" | "generic":
                return str(inner)
            case "resolved_path":
                return self.path(inner)
            case "tuple":
                return f"({', '.join(map(self.type, inner))})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime = f"{inner['lifetime']} " if inner["lifetime"] else ""
                return f"&{lifetime}{'mut ' * inner['is_mutable']}{self.type(inner['type'])}"
            case "raw_pointer":
                return f"*{'mut' if inner['is_mutable'] else 'const'} {self.type(inner['type'])}"
            case "impl_trait":
                return self.bounds(inner, "impl ")
            case "dyn_trait":
                parts = [self.path(each["trait"]) for each in inner["traits"]]
                return "dyn " + " + ".join(filter(None, [*parts, inner["lifetime"]]))
            case "function_pointer":
                return self.function(inner)
            case "qualified_path":
                return f"{self.type(inner['self_type'])}::{inner['name']}"
        raise ValueError(f"a type of an unknown kind: {node}")

    def path(self, node: Json) -> str:
        name, arguments = self.name(node), node["args"] or {}
        if call := arguments.get("parenthesized"):
            return name + self.call(call["inputs"], call["output"])
        given = arguments.get("angle_bracketed", {"args": [], "constraints": []})
        parts = [self.argument(argument) for argument in given["args"]]
        for constraint in given["constraints"]:
            binding = constraint["binding"]
            if "equality" in binding:
                parts.append(
                    f"{constraint['name']} = {self.argument(binding['equality'])}"
                )
            else:
                parts.append(
                    constraint["name"] + self.bounds(binding["constraint"], ": ")
                )
        return name + angled(part for part in parts if part != "'_")

    def argument(self, node: Json) -> str:
        [(kind, inner)] = node.items()
        return (
            self.type(inner)
            if kind == "type"
            else str(inner if kind == "lifetime" else inner["expr"])
        )

    def bounds(self, nodes: list[Json], prefix: str) -> str:
        parts = []
        for node in nodes:
            if bound := node.get("trait_bound"):
                parts.append(
                    "?" * (bound["modifier"] == "maybe") + self.path(bound["trait"])
                )
            elif "outlives" in node:
                parts.append(node["outlives"])
            else:
                parts.append(
                    "use"
                    + angled(name for each in node["use"] for name in each.values())
                )
        return prefix + " + ".join(sorted(parts)) if parts else ""

    def generics(self, node: Json) -> str:
        """The parameters, and then the `where` clauses."""
        parts = []
        for parameter in node["params"]:
            [(kind, inner)] = parameter["kind"].items()
            if kind == "lifetime":
                parts.append(": ".join([parameter["name"], *inner["outlives"]]))
            elif kind == "const":
                parts.append(f"const {parameter['name']}: {self.type(inner['type'])}")
            elif not inner["is_synthetic"]:
                default = (
                    f" = {self.type(inner['default'])}" if inner["default"] else ""
                )
                parts.append(
                    parameter["name"] + self.bounds(inner["bounds"], ": ") + default
                )
        for predicate in node["where_predicates"]:
            if bound := predicate.get("bound_predicate"):
                parts.append(
                    f"where {self.type(bound['type'])}{self.bounds(bound['bounds'], ': ')}"
                )
            else:
                longer = predicate["lifetime_predicate"]
                parts.append(
                    f"where {longer['lifetime']}: {' + '.join(longer['outlives'])}"
                )
        return angled(parts)

    def call(self, inputs: Iterable[Json], output: Json | None) -> str:
        result = f" -> {self.type(output)}" if output else ""
        return f"({', '.join(map(self.type, inputs))}){result}"

    def function(self, node: Json) -> str:
        """The names of parameters are left out, since no caller depends on them."""
        header, inputs = node["header"], node["sig"]["inputs"]
        qualifiers = "async " * header["is_async"] + "unsafe " * header["is_unsafe"]
        word = "method" if inputs and inputs[0][0] == "self" else "fn"
        generics = self.generics(node["generics"]) if "generics" in node else ""
        call = self.call((each[1] for each in inputs), node["sig"]["output"])
        return f"{qualifiers}{word}{generics}{call}"
