// The module `rainbow_matching._core`: its errors, its calls and its parts.
#include "python/native/bindings.hpp"
#include "python/native/wording.hpp"
#include "rainbow/bound.hpp"

NB_MODULE(_core, module) {
  using namespace rainbow;
  using namespace rainbow::python;
  prepare_thread();
  // A daemon thread may still hold our objects when the interpreter ends.
  nb::set_leak_warnings(false);
  module.attr("version") = RAINBOW_VERSION;
  module.attr("max_threads") = max_threads;
  module.attr("max_decimals") = max_decimals;

  const nb::exception<Error> error(module, "Error", PyExc_ValueError);
  // The translator that was registered last is asked first.
  nb::register_exception_translator(
      [](const std::exception_ptr& thrown, void* type) {
        try {
          std::rethrow_exception(thrown);
        } catch (const Error& refusal) {
          PyErr_SetString(static_cast<PyObject*>(type), with_keywords(refusal.diagnostic()).c_str());
        }
      },
      error.ptr());
  const nb::exception<SolverFailure> failure(module, "SolverFailure", error);
  const nb::exception<Stopped> stopped(module, "Stopped", PyExc_TimeoutError);

  nb::class_<Call>(module, "Call")
      .def(
          "__init__",
          [](Call* call, unsigned threads, std::optional<double> seconds, std::optional<std::uint64_t> bytes,
             bool watched) {
            new (call) Call();
            call->threads = threads;
            call->seconds = seconds;
            call->memory_bytes = bytes;
            call->watched = watched;
          },
          nb::arg("threads"), nb::arg("seconds").none(), nb::arg("memory_bytes").none(), nb::arg("watched"))
      .def_rw("brief", &Call::brief)
      .def("cancel", [](Call& call) { call.cancelled = true; })
      .def("progress", [](Call& call) {
        const std::lock_guard lock(call.mutex);
        return call.latest;
      });
  module.def("prepare_thread", prepare_thread);
  module.def("release_threads", release_threads, nb::call_guard<nb::gil_scoped_release>());

  bind_loading(module);
  bind_tables(module);
  bind_problem(module);
  bind_tasks(module);
}
