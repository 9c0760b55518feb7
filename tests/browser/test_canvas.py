"""The canvas, worked with the mouse and the keyboard as its user would."""

import itertools
import json
import math

import pytest
from playwright.sync_api import expect

from riskengine.network import Network
from tests.browser.test_new_fleet import REGISTER, send

CHANCES = {f"E{n}": p for n, p in enumerate([0.11, 0.02, 0.3, 0.04, 0.15, 0.26, 0.07, 0.38, 0.09, 0.5], 1)}


def top_event(e):
    return (e[1] and e[2] and e[3]) or e[4] + e[5] + e[6] + e[3] >= 2 or ((e[7] or e[8]) and (e[9] or e[10]))


def chance_of(holds):
    cases = (dict(enumerate(case, 1)) for case in itertools.product((0, 1), repeat=10))
    return sum(math.prod(CHANCES[f"E{n}"] if e[n] else 1 - CHANCES[f"E{n}"] for n in e) for e in cases if holds(e))


class Canvas:
    def __init__(self, page):
        self.page, self.panel, self.status = page, page.locator(".inspector"), page.locator(".canvas-status")
        page.emulate_media(reduced_motion="reduce")

    def node(self, key):
        return self.page.locator(f'.sheet [data-node="{key}"]')

    def settle(self):
        expect(self.page.locator(".outdated")).to_have_count(0)

    def middle(self, locator):
        box = locator.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def spot(self, right, down):
        box = self.page.locator(".sheet").bounding_box()
        return box["x"] + right, box["y"] + down

    def drag(self, start, end):
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end)
        self.page.mouse.up()

    def drop(self, label, end):
        self.drag(self.middle(self.page.get_by_role("button", name=f"Add {label}", exact=True)), end)

    def link(self, source, target):
        self.drag(self.middle(self.node(source).locator(".handle")), self.middle(self.node(target).locator(".frame")))

    def choose(self, key):
        self.page.get_by_label("Find on the drawing").fill(key)

    def field(self, label):
        return self.panel.get_by_label(label, exact=True)

    def press(self, name):
        self.page.locator("[data-canvas]").get_by_role("button", name=name, exact=True).click()

    def saved(self):
        self.page.get_by_role("button", name="Save and solve").click()
        address = self.page.get_by_role("link", name="Study file").get_attribute("href")
        return json.loads(self.page.request.get(address).text())["model"]


def drawn(page, root):
    """Each node's place, and every line: the links, symbols and branches."""
    return page.locator(root).evaluate(
        """root => [
            [...root.querySelectorAll("[data-node]")].map(node => node.dataset.node + node.getAttribute("transform")).sort(),
            [...root.querySelectorAll(".link, .symbol, .branch")].map(line => line.getAttribute("d")).sort(),
        ]"""
    )


def blank_network(page):
    page.goto("/studies/")
    page.get_by_role("link", name="Start from blank: Network").click()
    page.get_by_label("Name").fill("Drawn")
    page.get_by_role("button", name="Create study").click()
    canvas = Canvas(page)
    canvas.node("A").click()
    page.keyboard.press("Delete")
    expect(page.locator(".sheet .node")).to_have_count(0)
    return canvas


def test_a_ten_event_tree_is_drawn_from_nothing(install, visit):
    install.serve()
    page = visit()
    canvas = blank_network(page)
    canvas.press("Zoom out")
    canvas.press("Zoom out")
    for label, *spot in [("OR", 420, 40), ("AND", 150, 130), ("At least k", 420, 130), ("AND", 690, 130)]:
        canvas.drop(label, canvas.spot(*spot))
    for right in (620, 760):
        canvas.drop("OR", canvas.spot(right, 220))
    for index, chance in enumerate(CHANCES.values()):
        page.mouse.dblclick(*canvas.spot(70 + 80 * index, 340 + 90 * (index % 2)))
        page.keyboard.press("Tab")
        page.keyboard.insert_text(str(chance))
    gates = {"G1": "G2 G3 G4", "G2": "E1 E2 E3", "G3": "E4 E5 E6 E3", "G4": "G5 G6", "G5": "E7 E8", "G6": "E9"}
    for gate, inputs in gates.items():
        for key in inputs.split():
            canvas.link(key, gate)
    canvas.link("G6", "E10")
    canvas.link("G1", "G5")
    expect(canvas.status).to_contain_text("That would make a cycle")

    top = chance_of(top_event)
    expect(canvas.node("G1")).to_contain_text(f"{top:.3f}")
    canvas.node("E3").locator(".head").click()
    expect(canvas.status).to_contain_text("E8 · E10: 0.190")
    expect(canvas.node("E8").locator(".symbol.dominant")).to_be_visible()
    page.keyboard.press("Delete")
    expect(canvas.node("G1")).to_contain_text(f"{chance_of(lambda e: top_event(e | {3: 0}) or (e[1] and e[2])):.3f}")
    page.keyboard.press("Control+z")
    canvas.node("G1").locator("[data-state=true]").dblclick()
    expect(canvas.node("E3")).to_contain_text(f"{chance_of(lambda e: e[3] and top_event(e)) / top:.3f}")
    canvas.press("Undo")
    canvas.settle()

    before, model = drawn(page, ".sheet"), canvas.saved()
    assert Network.parse(model).marginals()["G1"]["true"] == pytest.approx(top, rel=1e-12)
    assert drawn(page, ".viewer") == before


def test_tables_and_sequences_follow_the_links_and_a_well_is_rewired(install, visit):
    install.serve()
    page = visit()
    canvas = blank_network(page)
    canvas.press("Add Table")
    canvas.field("State 1").first.fill("leak")
    canvas.field("State 1").last.fill("0.2")
    canvas.press("New input: Basic event")
    canvas.field("Probability").fill("0.1")
    canvas.field("Id").fill('a "storm", <b>')
    canvas.choose("N1")
    canvas.field("State 1 given true").fill("0.7")
    canvas.press("Start an event tree here")
    canvas.press("New input: Basic event")
    canvas.field("Probability").fill("0.4")
    canvas.choose("ET1")
    canvas.press("any: split sequence 1 at E1")
    expect(canvas.node("ET1").locator(".state")).to_have_count(4)
    canvas.press("holds: join sequence 1 at E1")
    expect(canvas.status).to_contain_text("P(ET1 = Worst outcome) = 0.100")
    before, model = drawn(page, ".sheet"), canvas.saved()
    assert Network.parse(model).marginals()["ET1"] == pytest.approx(
        {"Outcome 3": 0.75, "Outcome 2": 0.15, "Worst outcome": 0.1}
    )
    assert drawn(page, ".viewer") == before

    send(page, "wells", REGISTER)
    page.goto("/wells/1/model/")
    canvas.drop("Cavity", canvas.middle(page.locator(".sheet")))
    page.keyboard.insert_text("Tubing")
    for source, target, chance in [("reservoir", "cavity1", "0.01"), ("cavity1", "environment", "0.02")]:
        canvas.link(source, target)
        canvas.press("+ New barrier element")
        canvas.field("Type").select_option("monitored")
        canvas.field("Rate").fill(chance)
        canvas.field("Unit").select_option(label="per year")
    expect(page.locator("#check")).to_contain_text("If saved")
    page.get_by_role("button", name="Save model").click()
    expect(page.get_by_text("The model is saved")).to_be_visible()
    expect(page.locator(".sheet [data-link] title")).to_have_text(
        ["Reservoir → Tubing element1: Leak", "Tubing → Environment element2: Leak"]
    )
    expect(page.locator(".sheet .dominant")).to_have_count(2)
