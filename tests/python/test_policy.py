from collections import OrderedDict

import numpy as np
import pytest

import pagegrind


class MyLru(pagegrind.Policy):
    def __init__(self, context):
        self.pages = OrderedDict()

    def on_hit(self, page, is_write):
        self.pages.move_to_end(page)

    def on_load(self, page, is_write):
        self.pages[page] = None

    def evict(self, incoming):
        return np.int64(self.pages.popitem(last=False)[0])

    def on_unmap(self, page):
        self.pages.pop(page, None)


MODELS = ["papers", "linux"]


@pytest.mark.parametrize("model", MODELS)
def test_an_lru_gives_the_rows_of_the_built_in_one(hot, model):
    rows = pagegrind.replay(hot, policy=["lru", MyLru], memory="40%", frames=300, model=model)
    assert len(rows) == 4
    for built_in, mine in zip(rows[::2], rows[1::2]):
        assert built_in["dirty_evictions"] > 0
        assert {**built_in, "policy": "MyLru"} == mine


def test_size_and_why_take_it_too(hot):
    built_in, mine = (pagegrind.size(hot, policy=each, run_time="1s") for each in ("lru", MyLru))
    assert mine["policy"] == "MyLru"
    assert mine["curve"] == built_in["curve"]
    built_in, mine = (pagegrind.why(hot, policy=each, frames=50) for each in ("lru", MyLru))
    assert mine.document["policy"] == "MyLru"
    assert mine == built_in


def test_hears_of_every_step_and_sees_memory():
    calls = []

    class Diary(MyLru):
        name = "diary"

        def __init__(self, context):
            super().__init__(context)
            self.context = context
            calls.append((context.frames, context.page_size, context.subpage_size, context.seed))
            assert not any(context.is_resident(page) for page in (-1, 0, 2**40))

        def on_fault(self, page, is_write):
            calls.append(("fault", page, is_write, self.context.is_resident(page)))

        def on_hit(self, page, is_write):
            calls.append(("hit", page, is_write, self.context.dirty_subpages(page)))

        def evict(self, incoming):
            calls.append(("evict", incoming, self.context.is_dirty(0), self.context.is_dirty(1)))
            calls.append(self.context)
            return super().evict(incoming)

    trace = pagegrind.from_pages([70, 80, 80, 90], is_write=[0, 0, 1, 0])
    assert pagegrind.replay(trace, policy=Diary, frames=2, seed=9)[0]["policy"] == "diary"
    with pytest.raises(pagegrind.Error, match="simulation is over"):
        calls.pop().is_dirty(0)
    assert calls == [
        (2, 4096, 512, 9),
        ("fault", 0, False, False),
        ("fault", 1, False, False),
        ("hit", 1, True, 1),
        ("fault", 2, False, False),
        ("evict", 2, False, True),
    ]


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("method", ["__init__", "on_hit", "on_load", "evict"])
@pytest.mark.parametrize("kind", [ZeroDivisionError, KeyboardInterrupt])
def test_an_exception_comes_back_with_its_traceback(hot, model, method, kind):
    def culprit(*arguments):
        raise kind

    with pytest.raises(kind) as caught:
        faulty = type("Faulty", (MyLru,), {method: culprit})
        pagegrind.replay(hot, policy=["clock", faulty], frames=200, model=model)
    assert caught.traceback[-1].name == "culprit"


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    "victim", [10**6, 2**32 - 1, 2**32, 2**80, -1, None, "0", 0.0, False]
)
def test_a_wrong_victim_is_an_error(hot, model, victim):
    class Wrong(MyLru):
        def evict(self, incoming):
            return victim

    with pytest.raises(pagegrind.Error, match=f"policy Wrong: .*{victim!r}"):
        pagegrind.replay(hot, policy=[Wrong], frames=200, model=model)


def test_the_incoming_page_is_no_victim(hot):
    class Hasty(MyLru):
        def evict(self, incoming):
            return incoming

    with pytest.raises(pagegrind.Error, match="policy Hasty: evicted page 2, which is not in"):
        pagegrind.replay(hot, policy=[Hasty], frames=2)


def test_a_missing_method_or_a_taken_name_is_named(hot):
    with pytest.raises(NotImplementedError, match="policy Empty must define on_load"):
        pagegrind.replay(hot, policy=[type("Empty", (pagegrind.Policy,), {})])
    with pytest.raises(pagegrind.UsageError, match="policy lru: the name is taken"):
        pagegrind.replay(hot, policy=[type("lru", (MyLru,), {})])


@pytest.mark.parametrize("model", MODELS)
def test_hears_of_unmaps(model):
    unmapped = []

    class Counting(MyLru):
        def on_unmap(self, page):
            unmapped.append(page)
            super().on_unmap(page)

    trace = pagegrind.record(["sh", "-c", "/bin/true; /bin/true"], "sh.pgt")
    built_in, mine = pagegrind.replay(trace, policy=["lru", Counting], memory="70%", model=model)
    assert unmapped
    assert {**built_in, "policy": "Counting"} == mine
