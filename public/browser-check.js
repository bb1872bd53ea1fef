// Written in the oldest JavaScript, to run where the page itself cannot even be read. It tests what the oldest
// supported browsers were the first to have.
(function () {
  function isRecentEnough() {
    try {
      new RegExp("(?<=a)b");
      return (
        typeof [].toSorted === "function" &&
        typeof HTMLDialogElement === "function" &&
        typeof Worker === "function" &&
        CSS.supports("container-type", "size")
      );
    } catch (_) {
      return false;
    }
  }
  if (!isRecentEnough()) document.getElementById("too-old").removeAttribute("hidden");
})();
