drawTypes();
startGroups();
startWords();
startCommon();
if (data.essays.length > 0) startEssays();
if (document.getElementById("accuracy")) drawAccuracy();
