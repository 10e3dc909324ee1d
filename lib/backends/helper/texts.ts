// Made by `deno task generate:helper`. Do not edit.

/** An expression for the `main` of native_main.ts. */
// deno-fmt-ignore
export const NATIVE_HELPER: string =
  "(()=>{var B=globalThis;function Z(n,r=[]){if(!B.Bun)return;let{noFTL:o}=Object(B.process?.getBuiltinModule?.(\"bun\\\n" +
  ":jsc\"));for(let a of n){let u=Object.getOwnPropertyDescriptors(a.prototype??{});o?.(a);for(let[\n" +
  "t,{value:c,get:f}]of Object.entries(u))r.includes(t)||o?.(c??f)}}var Pn=.05,Un=1e3;function Fn(n,r,o){return Atomics.compareExchange(n,128+r,-1,o)===-1||Atomics.\n" +
  "compareExchange(n,128+r,-2,o)===-2}function sn(n,r,o){let a=o*131072>>2,u=(o+1)*131072-77056,\n" +
  "t=n[48]>=8,c=o*131072+16384,f=performance.now();do{let l=Atomics.add(n,a+1,1);if(l>=n[a+0])\n" +
  "return;let m=a+16+l*16;n[m+10]=n[m+11]=c,n[m+9]=n[m+12]=n[m+13]=n[m+14]=0,r.run(m),c=n[m+11]+\n" +
  "n[m+13]*144+7&-8;let p=performance.now();un(n,m,p-f),f=p}while(c<=u&&(t||n[48]<8))}function un(n,r,o){\n" +
  "let a=(n[r+0]===3?3:1)+n[r+13]+(n[r+11]-n[r+10]>>11),u=n[48];o>.25*a?n[48]=Math.min(u+1+(a>>\n" +
  "2),64):u>0&&(n[48]=u>>1)}function En(n,r,o){return o-r>32&&(r&7)===4&&performance.now()-n>\n" +
  ".25*(r+2)}function an(n,r,o,a){for(let u=52;u>0;u--){r=r+1===54?2:r+1;let t=n[128+r];if((t===\n" +
  "-2||t===-1&&!a)&&Fn(n,r,o))return r}return 0}function cn(n,r){let o=performance.now()+Pn;for(;performance.\n" +
  "now()<o;)if(Atomics.load(n,0)!==r)return!0;return Atomics.wait(n,0,r,Un)!==\"timed-out\"}function G(n,r,o,a){\n" +
  "let{id:u}=r;Z([G,cn,an,sn,un,...r.hotCode??[]]);let t=64+o;if(Atomics.compareExchange(n,t,\n" +
  "0,u)===0)for(let c=53;;){let f=Atomics.load(n,0),l=an(n,c,u,o>=16);if(l!==0)sn(n,r,l),c=l,\n" +
  "Atomics.store(n,128+l,-3),Atomics.add(n,32,1),Atomics.notify(n,32),Atomics.exchange(n,16,0)!==\n" +
  "0&&a();else if(!cn(n,f)){if(Atomics.store(n,t,-1),Atomics.load(n,0)===f)return a();if(Atomics.\n" +
  "compareExchange(n,t,-1,u)!==-1)return}}}var ln={x64:{openat:257,close:3,read:0,getdents64:217,statx:332,gettid:186,tkill:200,getrlimit:97,\n" +
  "getcwd:79,readlinkat:267,openat2:437,O_DIRECTORY:65536,O_NOFOLLOW:131072},arm64:{openat:56,\n" +
  "close:57,read:63,getdents64:61,statx:291,gettid:178,tkill:130,getrlimit:163,getcwd:17,readlinkat:78,\n" +
  "openat2:437,O_DIRECTORY:16384,O_NOFOLLOW:32768}};var mn=256,fn=2048,On=4096,bn=4;var W=4095,pn=4120,X=2;var j=4,Tn=5,dn=20,Nn=40;var V=1e3;var Wn=\"libc.so.6\";function An({runtime:n,arch:r,memory:o}){let a=ln[r],u=new Uint8Array(o),\n" +
  "t=globalThis,c=n!==\"bun\",f=c?\"u64\":\"ptr\",l=n===\"deno\"?\"parameters\":c?\"arguments\":\"args\",m=n===\n" +
  "\"deno\"?\"result\":c?\"return\":\"returns\",p=n===\"deno\"?t.Deno:t.process.getBuiltinModule(`${n}:\\\n" +
  "ffi`),L=[],R=O=>{let T=p.dlopen(Wn,O);return L.push(T),n===\"node\"?T.functions:T.symbols},U=R(\n" +
  "{syscall:{[l]:[\"i32\",\"i32\",f,\"i32\",\"i32\",f],[m]:\"i32\"},__errno_location:{[l]:[],[m]:c?\"poi\\\n" +
  "nter\":\"ptr\"}}),_=U.syscall,g;try{let O={arguments:[\"i32\",\"u64\",\"i32\"],return:\"i32\"};n===\"n\\\n" +
  "ode\"&&(g=R({openat:O,getdents64:O,close:{arguments:[\"i32\"],return:\"i32\"}}))}catch{}let e=U.\n" +
  "__errno_location(),i=new Int32Array(n===\"deno\"?p.UnsafePointerView.getArrayBuffer(e,4):c?p.\n" +
  "toArrayBuffer(e,4,!1):p.toArrayBuffer(e,0,4)),s=Number(n===\"deno\"?p.UnsafePointer.value(p.\n" +
  "UnsafePointer.of(u)):c?p.getRawPointer(u):p.ptr(u)),b=c?0n:0,E=O=>c?BigInt(s+O):s+O,d,N,D=()=>d??=\n" +
  "R({lseek:{[l]:[\"i32\",\"i64\",\"i32\"],[m]:\"i64\"},syscall:{[l]:[\"i32\",\"i32\",f,f,\"i32\"],[m]:\"i32\"}});\n" +
  "return{abi:a,libraries:L,call(O,T,A,S,h,C){let I=E(A);for(let M=1;;M++){let Q=g&&O===a.getdents64?\n" +
  "g.getdents64(T,I,S):g&&O===a.openat?g.openat(T,I,S):_(O,T,I,S,h,C===0?b:E(C)),J=i[0];if(Q>=\n" +
  "0)return Q;if(J!==j||M===V)return-J}},plain(O,T){let A=g&&O===a.close?g.close(T):_(O,T,b,0,\n" +
  "0,b),S=i[0];return A>=0?A:-S},seek(O,T,A){let S=D().lseek(O,T,A),h=i[0];return BigInt(S)===\n" +
  "-1n?BigInt(-h):BigInt(S)},callOnTwo(O,T,A,S,h){for(let C=1;;C++){let I=D().syscall(O,T,E(A),\n" +
  "E(S),h),M=i[0];if(I>=0)return I;if(M!==j||C===V)return-M}},getcwd(O,T){N??=R({syscall:{[l]:[\n" +
  "\"i32\",f,\"i32\"],[m]:\"i32\"}}).syscall;let A=N(a.getcwd,E(O),T);return A>=0?A:-i[0]}}}var Vn=24,Dn=46,zn=5462;function Rn(n,r,o){let a=r[o+11],u=0,t=0;for(let c=r[o+10];c<a;){let f=r[c+\n" +
  "16>>2]&65535,l=n[c+19];if(f<Vn||(f&7)!==0||c+f>a||l===0)return!1;let m=l!==Dn?1:n[c+19+(n[c+\n" +
  "19+1]===Dn?2:1)],p=n[c+18];m===0?n[c+18]=15:((p>15||(zn&1<<p)===0)&&(p=n[c+18]=0),t|=1<<p,\n" +
  "u++),c+=f}return r[o+12]=u,r[o+14]=t,!0}function yn(n){let r=An(n),{abi:o,call:a}=r,u=new Uint8Array(\n" +
  "n.memory),t=new Int32Array(n.memory);function c(e,i){u[i]=0;let s=a(o.statx,e,i,On,W,i+8);\n" +
  "return s===-X||s===0&&t[(i+8>>2)+4]===0}function f(e,i){let s=t[e+11],b=t[e+12],E=fn|mn,d=performance.\n" +
  "now(),N=0;for(let D=t[e+10];D<s;D+=t[D+16>>2]&65535)if(u[D+18]!==15){if(N===192||En(d,N,b)||\n" +
  "a(o.statx,i,D+19,E,W,s+N*144)<0)break;N++}t[e+13]=N}function l(e,i){let s=t[e+10],b=s+t[e+\n" +
  "5],E=s,d;do d=a(o.getdents64,i,E,b-E,0,0),d>0&&(E+=d);while(d>0&&b-E>=pn);return d===-X&&c(\n" +
  "i,E)&&(d=0),t[e+11]=E,Rn(u,t,e)?(d===0&&(t[e+14]|=65536),(t[e+4]&2)!==0&&f(e,i),d):(t[e+11]=\n" +
  "s,-Tn)}function m(e){let i=t[e+1],s=t[e+2],b=t[e+3];return(t[e+4]&32)===0?a(o.openat,i,s,b,\n" +
  "0,0):p(i,s,b,t[e+10])}function p(e,i,s,b){t.set([s,0,0,0,bn,0],b>>2);let E=r.callOnTwo(o.openat2,\n" +
  "e,i,b,24);return E===-Nn?-dn:E}function L(e){let i=t[e+4],s=t[e+14];if((s&65536)===0||(i&4)!==\n" +
  "0||(i&2)!==0&&t[e+13]!==t[e+12])return!1;let b=(i&16)!==0?1024:0;return(s&(17|b))===0}function R(e){\n" +
  "let i=m(e);if(i<0)return i;if(t[e+8]=i,t[e+0]===1)return 0;let s=l(e,i);return s===0&&L(e)&&\n" +
  "(t[e+8]=-1,r.plain(o.close,i)),s}function U(e){let i=t[e+0],s=t[e+1],b=t[e+2],E=t[e+10];if(i===\n" +
  "4)return t[e+13]=1,a(o.statx,s,b,t[e+3],W,E);if(i===2){if((t[e+4]&1)===0)return l(e,s);let N=r.\n" +
  "seek(s,new BigInt64Array(n.memory,e+6<<2,1)[0],0);return N<0n?Number(N):l(e,s)}let d=i===5?\n" +
  "a(o.read,s,E,t[e+5],0,0):r.callOnTwo(o.readlinkat,s,b,E,t[e+5]);return t[e+11]=E+Math.max(\n" +
  "d,0),d}function _(e){let i=t[e+0],s=i===3||i===1?R(e):U(e);s<0&&(t[e+9]=-s)}let g=[_,R,m,l,\n" +
  "L,Rn,a,r.plain];return{libc:r,run:_,hotCode:g,id:r.plain(o.gettid,0)}}function Ce({setup:n,index:r},o){G(new Int32Array(n.memory),yn(n),r,o)}return Ce})()\n";

/** An expression for the `main` of fs_main.ts. */
// deno-fmt-ignore
export const FS_HELPER: string =
  "(()=>{var D=/[^\\x00-\\x7f]/;var E=globalThis;function L(n,t=[]){if(!E.Bun)return;let{noFTL:i}=Object(E.process?.getBuiltinModule?.(\"bun\\\n" +
  ":jsc\"));for(let u of n){let r=Object.getOwnPropertyDescriptors(u.prototype??{});i?.(u);for(let[\n" +
  "a,{value:m,get:d}]of Object.entries(r))t.includes(a)||i?.(m??d)}}var ln=.05,mn=1e3;function dn(n,t,i){return Atomics.compareExchange(n,128+t,-1,i)===-1||Atomics.\n" +
  "compareExchange(n,128+t,-2,i)===-2}function M(n,t,i){let u=i*131072>>2,r=(i+1)*131072-77056,\n" +
  "a=n[48]>=8,m=i*131072+16384,d=performance.now();do{let p=Atomics.add(n,u+1,1);if(p>=n[u+0])\n" +
  "return;let l=u+16+p*16;n[l+10]=n[l+11]=m,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,t.run(l),m=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let x=performance.now();z(n,l,x-d),d=x}while(m<=r&&(a||n[48]<8))}function z(n,t,i){\n" +
  "let u=(n[t+0]===3?3:1)+n[t+13]+(n[t+11]-n[t+10]>>11),r=n[48];i>.25*u?n[48]=Math.min(r+1+(u>>\n" +
  "2),64):r>0&&(n[48]=r>>1)}function Y(n,t,i){return i-t>32&&(t&7)===4&&performance.now()-n>.25*\n" +
  "(t+2)}function G(n,t,i,u){for(let r=52;r>0;r--){t=t+1===54?2:t+1;let a=n[128+t];if((a===-2||\n" +
  "a===-1&&!u)&&dn(n,t,i))return t}return 0}function W(n,t){let i=performance.now()+ln;for(;performance.\n" +
  "now()<i;)if(Atomics.load(n,0)!==t)return!0;return Atomics.wait(n,0,t,mn)!==\"timed-out\"}function F(n,t,i,u){\n" +
  "let{id:r}=t;L([F,W,G,M,z,...t.hotCode??[]]);let a=64+i;if(Atomics.compareExchange(n,a,0,r)===\n" +
  "0)for(let m=53;;){let d=Atomics.load(n,0),p=G(n,m,r,i>=16);if(p!==0)M(n,t,p),m=p,Atomics.store(\n" +
  "n,128+p,-3),Atomics.add(n,32,1),Atomics.notify(n,32),Atomics.exchange(n,16,0)!==0&&u();else if(!W(\n" +
  "n,d)){if(Atomics.store(n,a,-1),Atomics.load(n,0)===d)return u();if(Atomics.compareExchange(\n" +
  "n,a,-1,r)!==-1)return}}}var pn=[61267,1481003842,2435016766,16914836,4076150800,801189825,2035054128];function j(n){\n" +
  "return pn.includes(n)}function R(n,{size:t,nlink:i}){return t!==0&&n!==1702057286&&!(n===2035054128&&\n" +
  "i===1)}function K(n,t,i){return R(t,i)&&i.size*(t===801189825?40:1)<=n}var bn=11,Sn=49152/24|0;function hn(n){return n.isFile()?8:n.isDirectory()?4:n.isSymbolicLink()?\n" +
  "10:n.isFIFO()?1:n.isSocket()?12:n.isBlockDevice()?6:n.isCharacterDevice()?2:0}var $={bigint:!0},\n" +
  "An={withFileTypes:!0,encoding:\"latin1\"};function V({memory:n}){let{getBuiltinModule:t}=globalThis.\n" +
  "process,i=t(\"node:fs\"),u=t(\"node:buffer\").Buffer.from(n),r=new Int32Array(n),a=new BigInt64Array(\n" +
  "n),m=NaN,d=0;function p(e,o){let s=o%1000000000n;a[e>>1]=o/1000000000n-(s<0n?1n:0n),r[e+2]=\n" +
  "Number(s)+(s<0n?1e9:0)}function l(e,o){a[e>>1]=o;let s=r[e],c=r[e+1];r[e]=s>>8&4095|c&-4096,\n" +
  "r[e+1]=s&255|s>>>12&1048320|c<<20}function x(e,o){r[e]=o.birthtimeNs===0n?2047:4095,r[e+4]=\n" +
  "Number(o.nlink),r[e+5]=Number(o.uid),r[e+6]=Number(o.gid),r[e+7]=Number(o.mode),a[(e>>1)+4]=\n" +
  "o.ino,a[(e>>1)+5]=o.size,a[(e>>1)+6]=o.blocks,p(e+16,o.atimeNs),p(e+20,o.birthtimeNs),p(e+\n" +
  "24,o.ctimeNs),p(e+28,o.mtimeNs),l(e+32,o.rdev),l(e+34,o.dev)}function q(e,o,s){let c=performance.\n" +
  "now(),f=0;try{for(;f<s.length&&f<192;f++){let{name:g}=s[f];if(Y(c,f,s.length)||D.test(g))break;\n" +
  "x(r[e+11]+f*144>>2,i.lstatSync(o+g,$))}}catch{}r[e+13]=f}function Z(e){let o=j(d)?256:1,s=i.\n" +
  "opendirSync(e,{encoding:\"latin1\",bufferSize:o}),c=[];try{for(let f;c.length<=Sn&&(f=s.readSync());)\n" +
  "c.push(f)}finally{s.closeSync()}return c}function X(e,o){let s=r[e+10]+49152,c=r[e+10],f=65536;\n" +
  "for(let g of o){let{name:b}=g,T=b.length+27&-8,v=hn(g);if(c+T>s||g.constructor!==i.Dirent&&\n" +
  "D.test(b))return!1;r[c+16>>2]=T|v<<16;for(let h=0;h<b.length;h++)u[c+19+h]=b.charCodeAt(h);\n" +
  "u[c+19+b.length]=0,f|=1<<v,c+=T}return r[e+11]=c,r[e+12]=o.length,r[e+14]=f,!0}function J(e,o,s){\n" +
  "let c=s&8?i.statSync(o):i.lstatSync(o);if(!c.isDirectory())return!1;c.dev!==m&&([d,m]=[i.statfsSync(\n" +
  "o).type,c.dev]);let f=K(2*49152,d,c);if(!f&&R(d,c))return!1;let g=f?i.readdirSync(o,An):Z(\n" +
  "o);return X(e,g)?(s&2&&q(e,`${o}/`,g),!0):!1}function Q(e,o,s){return x(r[e+11]>>2,(s&8?i.\n" +
  "statSync:i.lstatSync)(o,$)),r[e+13]=1,!0}function w(e){let o=r[e+2],s=u.indexOf(0,o),c=!1;\n" +
  "try{let f=u.toString(\"utf8\",o,s);c=s-o<4096&&!f.includes(\"\\uFFFD\")&&(r[e+0]===3?J:Q)(e,f,r[e+\n" +
  "4])}catch{}c||(r[e+9]=bn)}return{run:w,id:Number(i.readlinkSync(\"/proc/thread-self\").split(\n" +
  "\"/\").pop())}}function Jn({setup:n,index:t},i){F(new Int32Array(n.memory),V(n),t,i)}return Jn})()\n";
